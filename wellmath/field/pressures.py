"""The pressure rating of each pipe in a well field, against the greatest head that can be shut into the pipe.

A riser takes the shut-off head of its own pump alone, since its check valve is above it. Any available pump may fill
the mains and every line, so these take the highest head that any pump, flowing well or outlet can hold. Water hammer is
not included.
"""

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
class _ShutInPipe:
    """A pipe with the greatest pressure head at its lowest point, in m, which is extrapolated unless `known`.

    `name` is that of a main, or of the well to which a riser or a line belongs.
    """

    name: str
    subject: Text
    pipe: Pipe
    head: float
    known: bool


def _is_rated(pipe: Pipe) -> bool:
    return any(rating is not None for rating in pipe.ratings)


def _pipes(inputs: WellField) -> dict[str, list[Pipe]]:
    """The risers and line of each well by the well's name, and each main by its own."""
    pipes: dict[str, list[Pipe]] = {}
    for well in inputs.wells:
        pipes[well.name] = [pump.riser for pump in well.pumps if pump.available and pump.riser]
        if well.line:
            pipes[well.name].append(well.line)
    for main in inputs.pipes:
        pipes.setdefault(main.name, []).append(main)
    return pipes


def _ground(well: Well) -> float:
    return well.level if well.wellhead is None else well.wellhead


def _elevations(inputs: WellField) -> dict[str, float]:
    """The elevation of each node that has one. Without its own, it lies as low as the lowest wellhead that joins it."""
    elevations: dict[str, float] = {}
    for well in inputs.wells:
        elevations[well.node] = smallest(elevations.get(well.node, _ground(well)), _ground(well))
    for outlet in inputs.all_outlets:
        if outlet.elevation is not None:
            elevations[outlet.node] = outlet.elevation
    for node in inputs.nodes:
        if node.elevation is not None:
            elevations[node.name] = node.elevation
    return elevations


def _shut_in_pipes(inputs: WellField) -> Iterator[_ShutInPipe]:
    """The risers of the available pumps, then the lines, then the mains."""
    levels = [outlet.level for outlet in inputs.all_outlets]
    levels += [well.level for well in inputs.wells if not well.pumps]
    all_known = True
    for name, (well, pump) in inputs.pumps.items():
        if pump.available:
            curve = solver_pump(pump).curve
            head = protection.shut_off_head(curve)
            known = not curve.first_flow
            levels.append(well.level + head)
            all_known &= known
            if pump.riser:
                yield _ShutInPipe(well.name, Text("the riser of {name}", name=name), pump.riser, head, known)

    highest = largest(*levels)
    elevations = _elevations(inputs)
    for well in inputs.wells:
        if well.line:
            head = highest - smallest(_ground(well), elevations[well.node])
            yield _ShutInPipe(well.name, Text("the line of well {name}", name=well.name), well.line, head, all_known)

    lowest_wellhead = smallest(*map(_ground, inputs.wells))
    for main in inputs.pipes:
        ends = [elevations[node] for node in (main.start, main.end) if node in elevations]
        lowest = smallest(*ends) if ends else lowest_wellhead
        yield _ShutInPipe(main.name, Text("main {name}", name=main.name), main, highest - lowest, all_known)


def any_rated(inputs: WellField) -> bool:
    """Return whether any main, line or available pump's riser has a pressure rating."""
    return any(any(map(_is_rated, pipes)) for pipes in _pipes(inputs).values())


def checks(inputs: WellField) -> Iterator[Check]:
    """Yield the check of each rated pipe. They do not depend on which pumps run."""
    if not any_rated(inputs):
        return
    for shut_in in _shut_in_pipes(inputs):
        yield from protection.holds_pressure(shut_in.pipe.ratings, shut_in.head, shut_in.known, shut_in.subject)


def ratings(inputs: WellField) -> dict[str, list[float | None]]:
    """Return the ratings of each well's and main's segments, in Pa, with None standing for any that is not checked."""
    if not any_rated(inputs):
        return {name: [None] for name, pipes in _pipes(inputs).items() if pipes}
    by_name: dict[str, list[float | None]] = {}
    for shut_in in _shut_in_pipes(inputs):
        by_name.setdefault(shut_in.name, []).extend(shut_in.pipe.ratings if shut_in.known else [None])
    return by_name


def not_checked(inputs: WellField) -> Iterator[Text]:
    """Yield a remark naming the rated mains that have an end of unknown elevation."""
    placed = _elevations(inputs).keys() | {outlet.node for outlet in inputs.all_outlets}
    unplaced = [main.name for main in inputs.pipes if _is_rated(main) and {main.start, main.end} - placed]
    if unplaced:
        words = phrase(
            "Whether a rated main lies lower than the wellheads, which needs its nodes' elevations: {names}."
        )
        yield Text(words, names=first_few(unplaced, protection.MAX_NAMED))
