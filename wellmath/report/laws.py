"""The laws that a case's pipes, pumps and wells follow, and no others."""

from wellmath.equations import basics, friction
from wellmath.report.page import Page
from wellmath.schema.common import Inputs
from wellmath.schema.paths import blocks
from wellmath.schema.pipes import Pipe, Segment
from wellmath.schema.productivity import Productivity
from wellmath.schema.pumps import Curve, Drive
from wellmath.text import Text


def _friction(report: Page, inputs: Inputs) -> None:
    pipes: list[Pipe | Segment] = [*blocks(inputs, Pipe), *blocks(inputs, Segment)]
    used = {segment.law for pipe in pipes for segment in pipe.pipe().segments}
    gradients = []
    if used & friction.SHEVELEV_CONSTANTS.keys():
        gradients.append(friction.SHEVELEV)
    if "hazen_williams" in used:
        gradients.append(friction.HAZEN_WILLIAMS)
    if "roughness" in used:
        gradients += [friction.REYNOLDS, friction.DARCY_WEISBACH]
    if gradients:
        report.derive(*gradients, friction.SPECIFIC_RESISTANCE)
    if "roughness" in used and friction.CHURCHILL.now is not friction.CHURCHILL:
        report.derive(friction.CHURCHILL)
    elif "roughness" in used:
        report.say(Text(r"$\lambda$ follows from the roughness and the Reynolds number by Churchill's formula (1977)."))


def _curves(report: Page, inputs: Inputs) -> None:
    if any(curve.straight for curve in blocks(inputs, Curve)):
        report.say(
            Text("Where the inputs say so, a curve's points are joined by straight lines, as EPANET joins them.")
        )
    if any(curve.tabulated and not curve.straight for curve in blocks(inputs, Curve)):
        report.say(
            Text(
                "A pump's curve of four or more points goes through each of them, as a cubic that neither overshoots "
                "nor turns between two points (PCHIP). Outside the points nothing is known."
            )
        )
        report.derive(basics.PUMP_PIECE, in_body=False)
    if any(drive.relative_speed != 1 for drive in blocks(inputs, Drive)):
        report.derive(basics.PUMP_CURVE_AT_SPEED)


def laws(report: Page, inputs: Inputs | None = None) -> None:
    """Derive the laws of friction, of pump curves and of well loss that the inputs use.

    Parameters
    ----------
    report : Report
        The report to write in.
    inputs : Inputs, optional
        The inputs to look through. By default they are the report's own.
    """
    inputs = (inputs or report.inputs).without_searches()
    _friction(report, inputs)
    _curves(report, inputs)
    with_well_loss = [well.law.equation for well in blocks(inputs, Productivity) if well.loss or well.step_test]
    if with_well_loss:
        report.derive(*dict.fromkeys(with_well_loss), basics.WELL_EFFICIENCY)
