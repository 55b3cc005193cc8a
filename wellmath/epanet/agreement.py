"""The check that every import and export makes on itself: our flows beside EPANET's."""

from collections.abc import Sequence
from dataclasses import dataclass

from wellmath.epanet.listing import refusal
from wellmath.epanet.parts import typed
from wellmath.language import SPOKEN, tr
from wellmath.text import fixed

LARGEST_GAP = 0.01
# Where nothing flows, a gap counts against this flow, in m³/s.
MIN_SCALE = 1e-4


@dataclass(frozen=True)
class Pair:
    """The flow in one pump, well or pipe. `place` starts a refusal."""

    place: str
    name: str
    ours: float
    theirs: float


def largest_gap(pairs: Sequence[Pair]) -> tuple[float, str]:
    """As a share of the largest flow, and in words. One that is too large is refused."""
    worst = max(pairs, key=lambda pair: abs(pair.ours - pair.theirs))
    gap = abs(worst.ours - worst.theirs) / max(
        MIN_SCALE, *(abs(flow) for pair in pairs for flow in (pair.ours, pair.theirs))
    )
    share = f"{fixed(100 * gap, 3, SPOKEN.get())} %"
    if not gap <= LARGEST_GAP:
        cause = tr(
            "the flow is {ours} here and {theirs} in EPANET. The gap is {gap} of the largest flow, which is over 1 %; "
            "nothing is written",
            ours=typed(worst.ours, "m3/h", 4),
            theirs=typed(worst.theirs, "m3/h", 4),
            gap=share,
        )
        raise refusal(worst.place, cause)
    return gap, tr(
        "Checked against EPANET: the largest gap is {gap} of the largest flow, at {name}.", gap=share, name=worst.name
    )
