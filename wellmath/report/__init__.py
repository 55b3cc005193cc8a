"""What a notebook shows. `open_report` starts a report; each study's own sections are in its subpackage."""

from wellmath.report.opening import open_report
from wellmath.report.page import Report
from wellmath.report.tables import column
from wellmath.text import Amount, Text

__all__ = ["Amount", "Report", "Text", "column", "open_report"]
