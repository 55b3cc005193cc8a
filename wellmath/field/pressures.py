"""Each rated pipe against the greatest head that can be shut into it. Water hammer is not included."""

from collections.abc import Iterator
from dataclasses import dataclass

from wellmath.batch import largest, smallest
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import solver_pump
from wellmath.language import phrase
from wellmath.limits import protection
from wellmath.schema.pipes import Pipe
from wellmath.study.outcome import Check
from wellmath.text import Text, first_few


@dataclass(frozen=True)
class _Loaded:
    """`head` is the pressure across the wall at its lowest point; unless `known`, it is extrapolated."""

    name: str
    subject: Text
    pipe: Pipe
    head: float
    known: bool


def _is_rated(pipe: Pipe | None) -> bool:
    return pipe is not None and any(rating is not None for rating in pipe.ratings)


def _pipes(inputs: WellField) -> dict[str, list[Pipe]]:
    """By the name of their well or their own."""
    found = {well.name: [pump.riser for pump in well.pumps if pump.available] + [well.line] for well in inputs.wells}
    for pipe in inputs.pipes:
        found.setdefault(pipe.name, []).append(pipe)
    return {name: list(filter(None, pipes)) for name, pipes in found.items()}


def _ground(well: Well) -> float:
    return well.level if well.wellhead is None else well.wellhead


def _elevations(inputs: WellField) -> dict[str, float]:
    """A node without one lies as low as the lowest wellhead that joins it."""
    found: dict[str, float] = {}
    for well in inputs.wells:
        found[well.node] = smallest(found.get(well.node, _ground(well)), _ground(well))
    found |= {one.node: one.elevation for one in inputs.exits if one.elevation is not None}
    return found | {node.name: node.elevation for node in inputs.nodes if node.elevation is not None}


def _loaded(inputs: WellField) -> Iterator[_Loaded]:
    """Any pump may fill the mains and every line; a riser has its own pump alone, and its check valve above it."""
    levels = [one.level for one in inputs.exits] + [well.level for well in inputs.wells if not well.pumps]
    all_known = True
    for name, (well, pump) in inputs.pumps.items():
        if pump.available:
            curve = solver_pump(pump).curve
            head = protection.shut_off_head(curve)
            known = not curve.first_flow
            levels.append(well.level + head)
            all_known &= known
            if pump.riser:
                yield _Loaded(well.name, Text("the riser of {name}", name=name), pump.riser, head, known)
    highest = largest(*levels)
    ground = _elevations(inputs)
    for well in inputs.wells:
        if well.line:
            head = highest - smallest(_ground(well), ground[well.node])
            yield _Loaded(well.name, Text("the line of well {name}", name=well.name), well.line, head, all_known)
    lowest = smallest(*map(_ground, inputs.wells))
    for pipe in inputs.pipes:
        ends = [ground[node] for node in (pipe.start, pipe.end) if node in ground] or [lowest]
        yield _Loaded(pipe.name, Text("main {name}", name=pipe.name), pipe, highest - smallest(*ends), all_known)


def any_rated(inputs: WellField) -> bool:
    return any(_is_rated(pipe) for pipes in _pipes(inputs).values() for pipe in pipes)


def checks(inputs: WellField) -> Iterator[Check]:
    if not any_rated(inputs):
        return
    for one in _loaded(inputs):
        yield from protection.holds_pressure(one.pipe.ratings, one.head, one.known, one.subject)


def ratings(inputs: WellField) -> dict[str, list[float | None]]:
    """None for each segment that is not checked."""
    if not any_rated(inputs):
        return {name: [None] for name, pipes in _pipes(inputs).items() if pipes}
    found: dict[str, list[float | None]] = {}
    for one in _loaded(inputs):
        found.setdefault(one.name, []).extend(one.pipe.ratings if one.known else [None])
    return found


def not_checked(inputs: WellField) -> Iterator[Text]:
    ground = _elevations(inputs).keys() | {one.node for one in inputs.exits}
    if unplaced := [pipe.name for pipe in inputs.pipes if _is_rated(pipe) and {pipe.start, pipe.end} - ground]:
        words = phrase(
            "Whether a rated main lies lower than the wellheads, which needs its nodes' elevations: {names}."
        )
        yield Text(words, names=first_few(unplaced, protection.MAX_NAMED))
