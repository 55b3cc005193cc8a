"""What a report says about variable-speed drives."""

from wellmath.report import Report
from wellmath.schema.pumps import MIN_SPEED, SpeedControl
from wellmath.text import Amount, Text


def explain(report: Report, share: float | None) -> None:
    """Say what is assumed of a drive, and show what it can save if this `share` of the head is static lift."""
    from wellmath.report.sections import speed_control  # its derivation is slow to load

    report.say(
        Text(
            "Unless the file says otherwise, a drive is assumed to have an efficiency of {efficiency} at every "
            "speed, and to slow the pump to {least} at most. The pump loses efficiency as it slows, as below. Its "
            "motor's efficiency and the maker's least flow are taken to stay as they are.",
            efficiency=Amount(SpeedControl().efficiency, "%", 2),
            least=Amount(MIN_SPEED, "%", 2),
        )
    )
    speed_control.why(report, share)
