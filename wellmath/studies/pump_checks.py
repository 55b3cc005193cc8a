"""Checks that keep an operating point on the part of a pump's curves that is really known."""

from wellmath.hydraulics.pumps import PumpCurve
from wellmath.schema.pumps import Curve, Drive
from wellmath.studies.outcome import Check
from wellmath.text import Text

# The share of the pump's greatest head by which the fitted curve may miss a catalogue point.
LARGEST_MISFIT = 0.03


def _within(id: str, label: Text, flow: float, span: tuple[float, float], unit: str, subject: Text | str) -> Check:
    advice = Text(
        "Add catalogue points that cover this flow, or choose a pump that works within its range.",
        "Добавьте точки каталога, охватывающие эту подачу, или выберите насос, работающий в своём диапазоне.",
    )
    if span[0] > 0 and flow - span[0] < span[1] - flow:
        return Check(id, label, flow, "≥", span[0], unit, advice, subject)
    return Check(id, label, flow, "≤", span[1], unit, advice, subject)


def known_flows(curve: PumpCurve) -> tuple[float, float]:
    return curve.flow_range or (0.0, curve.flow_at(0.0))


def on_curve(curve: PumpCurve, flow: float, unit: str, subject: Text | str) -> Check:
    label = Text("Flow within the pump's curve", "Подача в пределах характеристики")
    return _within("pump-range", label, flow, known_flows(curve), unit, subject)


def on_efficiency_curve(drive: Drive, flow: float, subject: Text | str, speed: float = 1.0) -> list[Check]:
    label = Text("Flow within the efficiency curve", "Подача в пределах кривой КПД")
    span = drive.efficiency_range(speed)
    return [_within("efficiency-range", label, flow, span, "m3/h", subject)] if span else []


def fit(given: Curve, subject: Text | str) -> list[Check]:
    if len(given.points) < 3:
        return []
    advice = Text(
        "Check the points for a slip, or keep only those near the operating point.",
        "Проверьте точки на опечатки или оставьте только ближайшие к рабочей точке.",
    )
    label = Text("Fitted curve's largest miss", "Наибольшее отклонение кривой от точек")
    limit = LARGEST_MISFIT * max(point.head for point in given.points)
    return [Check("pump-fit", label, given.curve().misfit, "≤", limit, "m", advice, subject)]


def extrapolated(curve: PumpCurve, flows: list[float], what: Text) -> list[Text]:
    """For a result found at another operating point than the design's own."""
    low, high = known_flows(curve)
    if all(low <= flow <= high for flow in flows):
        return []
    return [
        Text(
            "{what} is extrapolated: the flow there is outside the known part of the pump's curve.",
            "{what}: значение экстраполировано, так как подача лежит вне известной части характеристики насоса.",
            what=what,
        )
    ]


def stand_in(given: Curve, subject: Text | str) -> list[Text]:
    if not given.duty:
        return []
    return [
        Text(
            "{subject}: the pump's curve is a stand-in drawn through one point. Give catalogue points before building.",
            "{subject}: характеристика насоса условная, построена по одной точке. До монтажа задайте точки каталога.",
            subject=subject,
        )
    ]
