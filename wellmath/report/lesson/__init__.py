"""What a paper's notebook uses: its parameters, the display of its equations, and the comparison with the paper."""

from wellmath.report.lesson.lesson import Lesson
from wellmath.report.lesson.opening import open_lesson

__all__ = ["Lesson", "open_lesson"]
