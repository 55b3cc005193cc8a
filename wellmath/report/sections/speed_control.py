"""Why a variable-speed drive saves little, or loses, where the static head is high."""

import numpy as np

from wellmath.equations import basics
from wellmath.equations import speed_control as eq
from wellmath.report.colours import GREY, INK
from wellmath.report.report import Report
from wellmath.report.tables import column
from wellmath.schema.pumps import MIN_SPEED, SpeedControl
from wellmath.text import Amount, Text

# The figure's pump is an illustration. Its shut-off head is that of `PumpCurve.from_duty`.
SHUT_OFF = 4 / 3
PUMP_EFFICIENCY = 0.7
STATIC_SHARES = (0.2, 0.5, 0.7, 0.9)
_CHAIN = (
    eq.HEAD_SHARE,
    eq.SPEED_NEEDED,
    eq.SIMILAR_SHARE,
    eq.EFFICIENCY_OFF_BEST,
    basics.SLOWED_EFFICIENCY,
    eq.DRIVE_SAVING,
    eq.MOST_DRIVE_SAVING,
)


def savings(static_share: float) -> tuple[np.ndarray, np.ndarray]:
    """Return shares of the full-speed flow, down to the drive's least speed, and the share of energy saved at each."""
    flow = np.linspace(0.3, 1, 141)
    head = eq.HEAD_SHARE(sigma=static_share, phi=flow)
    flow, head = flow[head > 0], head[head > 0]
    speed = eq.SPEED_NEEDED(psi=head, phi=flow, kappa=SHUT_OFF)
    rated = eq.EFFICIENCY_OFF_BEST(eta_f=PUMP_EFFICIENCY, chi=eq.SIMILAR_SHARE(phi=flow, n=speed))
    slowed = basics.SLOWED_EFFICIENCY(eta_r=rated, n=speed)
    saved = eq.DRIVE_SAVING(psi=head, eta_f=PUMP_EFFICIENCY, eta_p=slowed, eta_d=SpeedControl().efficiency)
    return flow[speed >= MIN_SPEED], saved[speed >= MIN_SPEED]


def _figure(report: Report, static_share: float | None) -> None:
    caption = Text(
        "Saving by a drive against full speed for fewer hours. An illustration: the pump is assumed to have its best "
        "efficiency, {pump}, at full speed, and a shut-off head a third higher; the drive has {drive} and slows to "
        "{least}",
        pump=Amount(PUMP_EFFICIENCY, "%", 2),
        drive=Amount(SpeedControl().efficiency, "%", 2),
        least=Amount(MIN_SPEED, "%", 2),
    )
    flow = column("Share of the flow at full speed", unit="%")
    with report.chart(caption, flow, column("Saving", unit="%"), 2.9) as chart:
        chart.line([0.3, 1], [0, 0], color=GREY, linewidth=0.6)
        for share in STATIC_SHARES:
            chart.line(*savings(share), Text("static share {share}", share=Amount(share, "%", 2)))
        if static_share is not None:
            label = Text("this site, {share}", share=Amount(static_share, "%", 2))
            chart.line(*savings(static_share), label, color=INK, linewidth=2.4)
        chart.frame(x=(0.3, 1))


def _bound(report: Report, static_share: float) -> Text:
    with report:
        most = eq.MOST_DRIVE_SAVING(sigma=static_share, eta_d=SpeedControl().efficiency)
    share = Amount(static_share, "%", 2)
    if most <= 0:
        return Text("Here {share} of the head is static, so a drive loses more than the lower head saves.", share=share)
    return Text(
        "Here {share} of the head is static, so at equal pump efficiency a drive saves at most {most}.",
        share=share,
        most=Amount(most, "%", 2),
    )


def why(report: Report, static_share: float | None = None) -> None:
    """Explain, with equations and a chart but no heading, how the static head limits the saving of a drive.

    Parameters
    ----------
    report : Report
        The report to write in.
    static_share : float, optional
        This site's head at zero flow as a fraction of its head at full speed. It adds the site's curve to the chart.
    """
    report.say(
        Text(
            "Slowing a pump lowers only the losses and the drawdown. The static head stays, so where it is high the "
            "speed can fall little, the pump slides to the left of its best point, and the drive's own loss outweighs "
            "the gain."
        ),
        Text(
            "The Optiwells studies of Kompetenzzentrum Wasser Berlin found savings from −10 to +30 %, and advise "
            "against a drive where the static head is high (Rustler, Philippon and Sonnenberg, 2016, *Optiwells-2 "
            "Synthesis report*)."
        ),
    )
    with report:
        holding = [equation for equation in _CHAIN if equation.holds]
    report.derive(*holding)
    if len(holding) < len(_CHAIN):
        return
    exceptions = Text("A pump that is throttled, or works to the right of its best point, may save more than this.")
    here = [] if static_share is None else [_bound(report, static_share)]
    report.say(*here, exceptions)
    _figure(report, static_share)
