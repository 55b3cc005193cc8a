"""The jet pump by Kamenev's relations, and a momentum balance of the same geometry as an independent check.

Kamenev's method, as Medvedeva, Ivashechkin and Satsuta (2022) apply it, takes the entrainment and the pressure drop in
the chamber as given. From the flow through the nozzle it finds the velocities, the size of the mixing chamber and the
head. The momentum balance then finds the head that a chamber of that size gives at the same flows, and the pressure
drop at the suction, which shows whether the pump cavitates.
"""

from dataclasses import dataclass

from wellmath.batch import real
from wellmath.equations import sand_removal as eq
from wellmath.hydraulics import water
from wellmath.studies.sand_removal.inputs import Rig, SandRemoval


@dataclass(frozen=True)
class JetPumpDesign:
    """The jet pump by Kamenev's method.

    Attributes
    ----------
    weight_ratio : float
        The entrained flow over the nozzle's flow, by weight.
    jet_velocity, suction_velocity, mixing_velocity : float
        Of the jet, of the entrained flow, and in the mixing chamber, m/s.
    mixed_flow : float
        The flow of the mixture, m³/s.
    chamber_bore, chamber_length, nozzle_gap, diffuser_length : float
        The dimensions, m. The gap is from the nozzle to the chamber.
    slurry_velocity, slurry_loss : float
        The velocity in m/s and the head loss in m, in the slurry line.
    head, useful_lift : float
        The jet pump's head, and what is left of it after the slurry line's loss, m.
    """

    weight_ratio: float
    jet_velocity: float
    suction_velocity: float
    mixing_velocity: float
    mixed_flow: float
    chamber_bore: float
    chamber_length: float
    nozzle_gap: float
    diffuser_length: float
    slurry_velocity: float
    slurry_loss: float
    head: float
    useful_lift: float


@dataclass(frozen=True)
class SecondOpinion:
    """The same geometry by a balance of momentum. Heads are in metres of water.

    Attributes
    ----------
    head : float
        The jet pump's head.
    head_if_flush : float
        Equal to `head`: at given flows it does not matter how far the nozzle is set back.
    annulus_velocity : float
        The velocity, m/s, at which the entrained flow passes between the jet and the chamber's wall.
    head_needed : float
        The head that lifts the mixture from the water level, with its extra weight and the slurry line's loss.
    suction_drop, boiling_drop : float
        The pressure drop that `annulus_velocity` takes, and the drop at which the water boils.
    """

    head: float
    head_if_flush: float
    annulus_velocity: float
    head_needed: float
    suction_drop: float
    boiling_drop: float


def kamenev(site: SandRemoval, rig: Rig, supply_flow: float) -> dict[str, float]:
    """Evaluate the equations of Kamenev's method in turn.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.
    supply_flow : float
        The flow through the jet pump's nozzle, m³/s.

    Returns
    -------
    dict
        The value in SI of every symbol, by its name in `wellmath.equations.sand_removal`.
    """
    jet = site.jet_pump
    values = {
        "rho": water.DENSITY,
        "rho_s": site.sand.slurry_density,
        "u_v": jet.entrainment,
        "Q_1": supply_flow,
        "d_n": jet.nozzle,
        "h_d": jet.chamber_drop,
        "zeta_2": jet.suction_loss,
        "zeta_3": jet.mixing_loss,
        "d_4": rig.slurry.diameter or 0.0,
    }
    for equation in eq.JET_PUMP + eq.PROPORTIONS:
        values[equation.left.name] = real(equation(**values))
    values["h_4"] = rig.slurry.pipe().loss(values["Q_3"])
    values["v_4"] = rig.slurry.segment().velocity(values["Q_3"])
    return values | {"H_u": eq.USEFUL_LIFT(**values)}


def design(site: SandRemoval, rig: Rig, supply_flow: float) -> JetPumpDesign:
    """Size the jet pump by Kamenev's method, and find its head.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.
    supply_flow : float
        The flow through the jet pump's nozzle, m³/s.

    Returns
    -------
    JetPumpDesign
        The velocities, the dimensions and the useful lift, in SI.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> site = wellmath.load(shipped.paper("sand-removal")).inputs
    >>> pump = design(site, site.rigs[0], supply_flow=0.00189)
    >>> round(1000 * pump.chamber_bore, 1), round(pump.useful_lift, 1)  # mm, m
    (8.6, 54.6)
    """
    values = kamenev(site, rig, supply_flow)
    return JetPumpDesign(
        weight_ratio=values["u"],
        jet_velocity=values["v_1"],
        suction_velocity=values["v_2"],
        mixing_velocity=values["v_3"],
        mixed_flow=values["Q_3"],
        chamber_bore=values["d_3"],
        chamber_length=values["l_m"],
        nozzle_gap=values["l_n"],
        diffuser_length=values["l_d"],
        slurry_velocity=values["v_4"],
        slurry_loss=values["h_4"],
        head=values["H_j"],
        useful_lift=values["H_u"],
    )


def momentum(site: SandRemoval, rig: Rig, supply_flow: float) -> dict[str, float]:
    """Evaluate Kamenev's method, and then the momentum balance of the chamber that it gives.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.
    supply_flow : float
        The flow through the jet pump's nozzle, m³/s.

    Returns
    -------
    dict
        The value in SI of every symbol of both, by its name in `wellmath.equations.sand_removal`.
    """
    values = kamenev(site, rig, supply_flow) | {
        "y": rig.well_depth - site.static_depth,
        "H_g": eq.STATIC_LIFT(H_st=site.static_depth, H_t=site.tank_height),
        "p_a": water.air_pressure(site.altitude),
        "p_v": water.vapour_pressure(),
    }
    for equation in eq.MOMENTUM_BALANCE:
        values[equation.left.name] = real(equation(**values))
    return values


def second_opinion(site: SandRemoval, rig: Rig, supply_flow: float) -> SecondOpinion:
    """Check the jet pump's head and its suction by the momentum balance.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.
    supply_flow : float
        The flow through the jet pump's nozzle, m³/s.

    Returns
    -------
    SecondOpinion
        The head against the head needed, and the suction's pressure drop against that of boiling.
    """
    values = momentum(site, rig, supply_flow)
    return SecondOpinion(
        head=values["H_m"],
        head_if_flush=values["H_m"],
        annulus_velocity=values["v_a"],
        head_needed=values["H_n"],
        suction_drop=values["h_a"],
        boiling_drop=values["h_v"],
    )
