"""The laws that a field follows, for the section of a report on its method."""

from wellmath.equations import well_field as eq
from wellmath.field.inputs import WellField
from wellmath.report import Report
from wellmath.report import laws as general


def laws(report: Report, field: WellField | None = None) -> None:
    """Show the laws that the field's pipes, pumps and wells follow, and Thiem's equation if its aquifer uses it.

    Parameters
    ----------
    report : Report
        The report to write in.
    field : WellField, optional
        The field. By default it is the report's inputs.
    """
    field = field or report.inputs
    general.laws(report, field)
    if field.aquifer and field.aquifer.radius_of_influence is not None:
        report.derive(eq.THIEM)
