"""What a notebook shows. `open_report` starts a memorandum, and `open_lesson` the report of a paper's notebook."""

from wellmath.report.lesson import Lesson, open_lesson
from wellmath.report.opening import open_report
from wellmath.report.report import Report
from wellmath.report.tables import column
from wellmath.text import Amount, Text

__all__ = ["Amount", "Lesson", "Report", "Text", "column", "open_lesson", "open_report"]
