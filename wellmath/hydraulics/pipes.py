"""Head loss in a pipe, by the Shevelev, Hazen-Williams or Darcy-Weisbach law or by a fixed resistance.

The laws themselves are in `wellmath.equations.friction`. Any number here may be a `Batch` of scenarios.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import Batch, largest, real
from wellmath.equations import basics, friction
from wellmath.equations.replacing import current
from wellmath.errors import InputError
from wellmath.hydraulics import water
from wellmath.hydraulics.loss_table import CREEPING_FLOW, LossTable, PreparedLaw, prepared_laws
from wellmath.language import tr

__all__ = ["CREEPING_FLOW", "LossTable", "Pipe", "Segment", "fixed_resistance", "resistance_of", "spread_resistance"]

# The laws that are named after their coefficient. Shevelev's law is named by the material instead.
_COEFFICIENT_LAWS = ("hazen_williams", "roughness", "specific_resistance", "resistance")
_LAWS = frozenset((*friction.SHEVELEV_CONSTANTS, *_COEFFICIENT_LAWS, "fittings"))
_SPECIFIC_RESISTANCE = basics.FRICTION_LOSS.solved_for(basics.A)
_RESISTANCE = basics.QUADRATIC_LOSS.solved_for(basics.S)


@dataclass(frozen=True)
class Segment:
    """A length of pipe with one bore and one friction law.

    Parameters
    ----------
    length, diameter : float
        The length and the bore, in m.
    law : str
        For Shevelev's law, the material: "new-steel", "new-cast-iron", "steel", "cast-iron", "asbestos-cement" or
        "plastic". Otherwise it names what `coefficient` is: "hazen_williams" (C), "roughness" (m, for the
        Darcy-Weisbach law), "specific_resistance" (s²/m⁶) or "resistance" (s²/m⁵).
    coefficient : float
        The coefficient that `law` names. Shevelev's law does not use it.
    local_loss : float
        The sum of the local loss coefficients.
    viscosity : float
        The kinematic viscosity, in m²/s.

    Raises
    ------
    InputError
        If the law is unknown.

    Examples
    --------
    In a bore of 200 mm, 0.03 m³/s has the velocity 4 Q/(π d²) = 0.955 m/s:

    >>> segment = Segment(length=500.0, diameter=0.2, law="hazen_williams", coefficient=130)
    >>> round(segment.velocity(0.03), 3)
    0.955
    """

    length: float
    diameter: float
    law: str
    coefficient: float = 0.0
    local_loss: float = 0.0
    viscosity: float = water.VISCOSITY

    def __post_init__(self) -> None:
        if self.law not in _LAWS:
            raise InputError(
                tr(
                    "The friction law '{law}' is unknown. For Shevelev's law, give the material: {materials}. For "
                    "another law, give the name of its coefficient: {coefficients}. The Darcy-Weisbach law is "
                    "chosen by 'roughness'.",
                    law=self.law,
                    materials=", ".join(friction.SHEVELEV_CONSTANTS),
                    coefficients=", ".join(_COEFFICIENT_LAWS),
                )
            )

    def velocity(self, flow: Any) -> Any:
        """Compute the mean velocity, v = 4 Q/(π d²).

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.

        Returns
        -------
        float or array
            The velocity, in m/s, with the sign of the flow.
        """
        return basics.VELOCITY(Q=flow, d=self.diameter)

    def specific_resistance(self, flow: float) -> float:
        """Compute the specific resistance A in h = A l Q², from friction alone.

        Parameters
        ----------
        flow : float
            The flow at which A is taken, in m³/s.

        Returns
        -------
        float
            The specific resistance, in s²/m⁶. It leaves out the local losses.
        """
        return spread_resistance(Pipe((replace(self, local_loss=0.0),)), flow)


@dataclass(frozen=True)
class Pipe:
    """A pipe made of segments in series.

    Parameters
    ----------
    segments : tuple of Segment
        The segments. A pipe with none loses no head.
    """

    segments: tuple[Segment, ...] = ()

    @cached_property
    def _laws_by_replacements(self) -> dict[object, list[PreparedLaw]]:
        return {}

    @property
    def _laws(self) -> list[PreparedLaw]:
        """The laws of all the segments. They are partly worked out, so other replacements need them made again."""
        replacements = current()
        if replacements not in self._laws_by_replacements:
            laws = []
            for segment in self.segments:
                laws += prepared_laws(segment)
            self._laws_by_replacements.clear()
            self._laws_by_replacements[replacements] = laws
        return self._laws_by_replacements[replacements]

    @property
    def length(self) -> float:
        """The total length of the segments, in m."""
        return sum(segment.length for segment in self.segments)

    def loss(self, flow: Any) -> Any:
        """Compute the head lost to friction and in the fittings.

        The loss is the sum over the segments of h = i l + ζ v²/(2g). By the segment's law, the hydraulic gradient is:

        - Shevelev (SNiP 2.04.02-84): i = K (A₀ + C/v)^m v²/d^(1+m), with the constants of the material. C is
          tabulated for water at 10 °C, and is scaled in proportion to the segment's viscosity;
        - Hazen-Williams: i = 10.667 (Q/C)^1.852/d^4.871;
        - Darcy-Weisbach: i = λ v²/(2 g d), with Churchill's (1977) friction factor λ;
        - a specific resistance: i = A Q². A resistance gives i l = S Q² whatever the length.

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s. It is negative if the water runs backwards.

        Returns
        -------
        float or array
            The head loss, in m, with the sign of the flow. An array of flows is flattened to one dimension.

        Examples
        --------
        By the Hazen-Williams formula, 10.667 · 500 · (0.03/130)^1.852/0.2^4.871 = 2.49 m:

        >>> pipe = Pipe((Segment(length=500.0, diameter=0.2, law="hazen_williams", coefficient=130),))
        >>> round(pipe.loss(0.03), 2), round(pipe.loss(-0.03), 2)
        (2.49, -2.49)

        By Shevelev's law for plastic, at 1.273 m/s, 800 · 0.000685 · 1.273^1.774/0.1^1.226 = 14.15 m:

        >>> round(Pipe((Segment(length=800.0, diameter=0.1, law="plastic"),)).loss(0.01), 2)
        14.15
        """
        flows = np.asarray(flow, dtype=float)
        flows = flows.ravel() if flows.ndim else flows[()]
        magnitude = np.maximum(abs(flows), CREEPING_FLOW)
        losses = sum(law.secant(magnitude) for law in self._laws) * flows
        if isinstance(flow, Batch) or not flows.ndim:
            return real(losses)
        return np.asarray(losses)

    def resistance(self, flow: float) -> float:
        """Compute the resistance S in h = S Q², with the fittings.

        Parameters
        ----------
        flow : float
            The flow at which S is taken, in m³/s. Its sign is ignored.

        Returns
        -------
        float
            The resistance, in s²/m⁵.
        """
        flow = largest(abs(flow), CREEPING_FLOW)
        return resistance_of(self.loss(flow), flow)

    def peak_velocity(self, flow: float) -> float:
        """Compute the mean velocity in the narrowest segment.

        Parameters
        ----------
        flow : float
            The flow, in m³/s. Its sign is ignored.

        Returns
        -------
        float
            The velocity, in m/s; zero if there are no segments.
        """
        return largest(0.0, *(segment.velocity(abs(flow)) for segment in self.segments))


def spread_resistance(pipe: Pipe, flow: float) -> float:
    """Compute the equivalent specific resistance of a pipe with its fittings, A = h/(l Q²).

    Parameters
    ----------
    pipe : Pipe
        The pipe.
    flow : float
        The flow at which A is taken, in m³/s. Its sign is ignored.

    Returns
    -------
    float
        The specific resistance, in s²/m⁶, that would lose as much head over the pipe's length.
    """
    flow = largest(abs(flow), CREEPING_FLOW)
    return real(_SPECIFIC_RESISTANCE(h=pipe.loss(flow), l=pipe.length, Q=flow))


def resistance_of(loss: Any, flow: Any) -> Any:
    """Compute the resistance that loses a given head at a given flow, S = h/Q².

    Parameters
    ----------
    loss : float or array
        The head loss, in m.
    flow : float or array
        The flow, in m³/s.

    Returns
    -------
    float or array
        The resistance, in s²/m⁵.
    """
    return _RESISTANCE(h=loss, Q=flow)


def fixed_resistance(resistance: float) -> Pipe:
    """Represent anything that loses h = S Q², such as a pressure filter, as a pipe.

    Parameters
    ----------
    resistance : float
        The resistance S, in s²/m⁵.

    Returns
    -------
    Pipe
        A pipe with that loss. Its length and its bore are nominal, 1 m each.

    Examples
    --------
    S Q² = 5000 · 0.02² = 2 m:

    >>> round(fixed_resistance(5000.0).loss(0.02), 9)
    2.0
    """
    return Pipe((Segment(1.0, 1.0, "resistance", resistance),))
