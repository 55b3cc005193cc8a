"""The properties of groundwater at 10 °C, as Shevelev's tables take it, and the pressure of the air."""

from wellmath.batch import each
from wellmath.equations import basics, reagent_circulation
from wellmath.equations.friction import SHEVELEV_VISCOSITY

__all__ = ["DENSITY", "SEA_LEVEL_PRESSURE", "VISCOSITY", "air_pressure", "greatest_vacuum", "vapour_pressure"]

DENSITY = 1000.0  # kg/m³
VISCOSITY = SHEVELEV_VISCOSITY  # kinematic, m²/s
SEA_LEVEL_PRESSURE = 101_325.0  # Pa


def vapour_pressure() -> float:
    """Compute the vapour pressure of water at 10 °C, by `reagent_circulation.VAPOUR_PRESSURE`.

    Returns
    -------
    float
        The absolute pressure, in Pa.
    """
    return float(reagent_circulation.VAPOUR_PRESSURE(T=283.15))


def greatest_vacuum() -> float:
    """Compute the vacuum at which water at 10 °C boils at sea level, (p_air − p_vapour)/(ρ g).

    Returns
    -------
    float
        How far the pressure head can fall below the air's, in m.
    """
    return float(basics.PRESSURE_HEAD(p=SEA_LEVEL_PRESSURE - vapour_pressure(), rho=DENSITY))


def air_pressure(altitude: float) -> float:
    """Compute the pressure of the air by the 1976 standard atmosphere.

    Parameters
    ----------
    altitude : float
        The height above sea level, in m.

    Returns
    -------
    float
        The absolute pressure, in Pa.

    Examples
    --------
    The standard defines the pressure at sea level as 101325 Pa:

    >>> round(air_pressure(0.0))
    101325
    """
    from fluids.atmosphere import ATMOSPHERE_1976

    return each(lambda height: ATMOSPHERE_1976(height).P, altitude)
