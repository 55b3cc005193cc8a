"""The laws that a field follows."""

from wellmath.equations import well_field as eq
from wellmath.field.inputs import WellField
from wellmath.report import Report
from wellmath.report import laws as general


def laws(report: Report, field: WellField | None = None) -> None:
    field = field or report.inputs
    general.laws(report, field)
    if field.aquifer and field.aquifer.radius_of_influence is not None:
        report.derive(eq.THIEM)
