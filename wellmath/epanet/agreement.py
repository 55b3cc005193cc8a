"""The check that every import and export makes on itself: our flows beside EPANET's."""

from collections.abc import Sequence
from dataclasses import dataclass

from wellmath.epanet.listing import refusal
from wellmath.epanet.parts import with_unit
from wellmath.language import SPOKEN, tr
from wellmath.text import fixed

MAX_GAP = 0.01
# Where nothing flows, a gap counts against this flow, in m³/s.
MIN_SCALE = 1e-4


@dataclass(frozen=True)
class FlowPair:
    """Our flow and EPANET's in one pump, well or pipe, in m³/s. `place` says where it is, for an error message."""

    place: str
    name: str
    ours: float
    epanet: float


def largest_gap(pairs: Sequence[FlowPair]) -> tuple[float, str]:
    """Return the largest difference of flows as a share of the largest flow, and a sentence that reports it.

    Raises
    ------
    InputError
        If the difference is over `MAX_GAP`.
    """
    worst = max(pairs, key=lambda pair: abs(pair.ours - pair.epanet))
    largest_flow = MIN_SCALE
    for pair in pairs:
        largest_flow = max(largest_flow, abs(pair.ours), abs(pair.epanet))
    gap = abs(worst.ours - worst.epanet) / largest_flow
    share = f"{fixed(100 * gap, 3, SPOKEN.get())} %"
    if not gap <= MAX_GAP:
        cause = tr(
            "the flow is {ours} here and {theirs} in EPANET. The gap is {gap} of the largest flow, which is over 1 %; "
            "nothing is written",
            ours=with_unit(worst.ours, "m3/h", 4),
            theirs=with_unit(worst.epanet, "m3/h", 4),
            gap=share,
        )
        raise refusal(worst.place, cause)
    return gap, tr(
        "Checked against EPANET: the largest gap is {gap} of the largest flow, at {name}.", gap=share, name=worst.name
    )
