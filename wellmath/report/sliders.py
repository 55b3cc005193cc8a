"""Sliders on a few inputs, for Jupyter. ipywidgets is optional."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from wellmath import units
from wellmath.errors import InputError, WellmathError
from wellmath.language import speaking
from wellmath.report.page import Page
from wellmath.report.sections.basis import label_of
from wellmath.report.sections.verdict import table_of_checks
from wellmath.report.tables import Column
from wellmath.schema import paths
from wellmath.schema.model import Model, Path
from wellmath.schema.values import Measure
from wellmath.study.scope import WITHOUT_SEARCHES
from wellmath.text import Text, joined

# A slider reaches this share of the input's value each way.
REACH = 0.5
# A file may give a quantity by other keys. Then the slider moves the first of these that the file has.
STAND_INS = {
    "head": ("pressure",),
    "pressure": ("head",),
    "static_depth": ("static_level",),
    "static_level": ("static_depth",),
    "frequency": ("speed",),
    "diameter": ("segments[0].diameter",),
    "length": ("segments[0].length",),
    "power": ("energy", "current"),
    "measured_loss": ("upstream.pressure",),
    "altitude": ("air_pressure",),
    "air_pressure": ("altitude",),
    "hours": ("volume",),
    "volume": ("hours",),
}
_SHARE = Measure("%", 1, 1000)


@dataclass(frozen=True)
class Slider:
    """One slider, which starts at `value`, in SI units. It sets each path in `scales` to that scale times its value."""

    label: Text
    kind: Measure
    value: float
    scales: Mapping[Path, float]

    def widget(self, language: str) -> Any:
        """Return the slider as an ipywidgets control, in the input's usual unit."""
        import ipywidgets

        unit = self.kind.unit
        middle = units.from_si(self.value, unit)
        size = abs(middle) or 10
        # A height may count from the sea, and then half of it is far too much.
        reach = REACH * (min(size, 100) if unit == "m" else size)
        return ipywidgets.FloatSlider(
            middle,
            min=max(middle - reach, self.kind.low),
            max=min(middle + reach, self.kind.high),
            step=reach / 50,
            description=Column(self.label, unit).heading(language),
            readout_format=".4r",
            continuous_update=False,
            style={"description_width": "28em"},
            layout={"width": "52em"},
        )


def _meant(inputs: Model, typed: str, start: Path = ()) -> list[Path]:
    try:
        return [(*start, *path) for path in paths.expand(paths.value_at(inputs, start), typed)]
    except ValueError:  # this file has no such item
        return []


def _of_a_step_test(inputs: Any, well: Path) -> Slider | None:
    """Return a slider that scales all the drawdowns of a step test, which stands in for the specific capacity."""
    tested = paths.value_at(inputs, well)
    pumped = [index for index, row in enumerate(getattr(tested, "step_test", [])) if row.flow]
    if not pumped:
        return None
    drawdowns: dict[Path, float] = {}
    for index, (_, drawdown) in zip(pumped, tested.steps, strict=True):
        drawdowns[*well, "step_test", index, "drawdown"] = drawdown
    label = joined([label_of(inputs, (*well, "step_test")), Text("Drawdown")], " › ")
    return Slider(label, _SHARE, 1.0, drawdowns)


def _slider(inputs: Any, asked: Path) -> Slider | None:
    holder = asked[:-1]
    name = str(asked[-1])
    names = [name, *STAND_INS.get(name, ())]
    if name == "speed":  # it has a default, which a frequency overrides
        names.insert(0, "frequency")
    candidates = []
    for candidate in names:
        candidates += _meant(inputs, candidate, holder)
    for path in candidates or [asked]:
        key = paths.key_at(type(inputs), path)
        value = paths.value_at(inputs, path)
        if key and isinstance(key.kind, Measure) and isinstance(value, int | float):
            return Slider(label_of(inputs, path), key.kind, value, {path: 1.0})
    return _of_a_step_test(inputs, holder) if name == "specific_capacity" else None


def _sliders(inputs: Model, typed: str) -> Iterator[Slider]:
    if typed.startswith("outlet.") and getattr(inputs, "outlets", None):
        typed = typed.replace("outlet.", "outlets[0].", 1)
    for path in _meant(inputs, typed):
        slider = _slider(inputs, path)
        if slider:
            yield slider


def _moved(report: Page, values: Mapping[Path, float]) -> Page:
    """Solve the case with the sliders' values. They go into the validated inputs, so what a `size` implied stays."""
    changes: dict[Path, Any] = dict(values)
    for path in values:
        if path[-1] == "diameter" and hasattr(paths.value_at(report.inputs, path[:-1]), "size"):
            changes[(*path[:-1], "size")] = ""
        if path[-1] == "drawdown" and "step_test" in path:
            changes[(*path[:-1], "level")] = None
    blocks = list[Model]()
    inputs = paths.with_values(report.inputs, changes, blocks)
    with speaking(report.language):
        problems = [problem for block in blocks for problem in block.problems()]
    if problems:
        raise InputError(*(f"{paths.spelt(path)}: {cause}" if path else cause for path, cause in problems))
    case = replace(report.case, inputs=inputs.without_searches(), published=None)
    return type(report)(case, scope=WITHOUT_SEARCHES, **report.equations)


def redraw(report: Page, figure: Callable[[Any], None], values: Mapping[Path, float]) -> None:
    """Show the headline results, the figure and the checks for these SI values of the inputs."""
    try:
        moved = _moved(report, values)
    except WellmathError as error:
        report.say(Text("{error}", error=str(error)))
        return
    results = (Text("{label}: **{value}**", label=label, value=value) for label, value in moved.key_numbers())
    moved.say(joined(list(results), "; "))
    figure(moved)
    table_of_checks(moved)


def _unattended() -> bool:
    """Return whether papermill or nbconvert runs the notebook. Their imitation of a widget can hang the kernel."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and not kernel.get_parent().get("content", {}).get("allow_stdin", True)


def sliders(report: Page, figure: Callable[[Any], None], inputs: Sequence[str]) -> None:
    """Show the sliders that `Report.sliders` describes."""
    if _unattended():
        return
    try:
        import ipywidgets
    except ImportError:
        report.say(Text("The sliders need ipywidgets: `pip install ipywidgets`."))
        return
    every: list[Slider] = []
    lacking = []
    for typed in dict.fromkeys(inputs):
        of_this_input = list(_sliders(report.inputs, typed))
        every += of_this_input
        if not of_this_input:
            lacking.append(typed)
    if lacking:
        report.say(Text("No slider for {names}: these inputs have no such number.", names=lacking), style="note")
    if not every:
        return
    controls = {str(place): slider.widget(report.language) for place, slider in enumerate(every)}

    def moved(**positions: float) -> None:
        values: dict[Path, float] = {}
        for place, slider in enumerate(every):
            value = float(units.to_si(positions[str(place)], slider.kind.unit))
            values |= {path: scale * value for path, scale in slider.scales.items()}
        redraw(report, figure, values)

    display(ipywidgets.VBox([*controls.values(), ipywidgets.interactive_output(moved, controls)]))
