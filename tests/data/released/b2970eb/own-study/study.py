"""The power to lift a given flow from one well. Change it into a study of your own."""

from pathlib import Path
from typing import Annotated

from wellmath.equations import Equation, basics, quantity
from wellmath.report import Report
from wellmath.study import Amount, Check, Headline, Inputs, Measure, Outcome, Study, Text, entry

HERE = Path(__file__).parent

# The equations. One that is derived from ours shows its steps in the report.
k = quantity("k", "%", "losses as a share of the lift")
LOSSES = Equation(basics.h, k * (basics.H_st + basics.s + basics.H_g)).titled("Losses in the pipes")
HEAD = basics.WELL_HEAD.where(LOSSES).titled("Head with the losses")


class Well(Inputs):
    """The keys of the parameter file, each with its unit and its possible range."""

    flow: Annotated[float, Measure("m3/h", 0.1, 2000)] = entry("Flow")
    static_depth: Annotated[float, Measure("m", 0, 500)] = entry("Static depth")
    specific_capacity: Annotated[float, Measure("m2/h", 0.01, 500)] = entry("Specific capacity")
    lift: Annotated[float, Measure("m", 0, 500)] = entry("Lift above the wellhead")
    losses: Annotated[float, Measure("%", 0, 100)] = entry("Losses as a share of the lift", 0.1)
    max_drawdown: Annotated[float, Measure("m", 0, 500)] = entry("Drawdown allowed")


def solve(well: Well) -> Outcome[dict[str, float]]:
    """Every number is in SI. Plain Python will do here: math, if and for."""
    drawdown = basics.DRAWDOWN(Q=well.flow, q=well.specific_capacity, eta=1)
    head = HEAD(H_st=well.static_depth, s=drawdown, H_g=well.lift, k=well.losses)
    power = basics.HYDRAULIC_POWER(rho=1000, Q=well.flow, H=head)

    results = {"drawdown": drawdown, "head": head, "power": power}
    advice = Text("Take less from this well.")
    checks = [Check("drawdown", Text("Drawdown"), drawdown, "<=", well.max_drawdown, "m", advice)]
    headlines = [Headline("head", Text("Head"), head, "m"), Headline("power", Text("Hydraulic power"), power, "kW")]
    return Outcome(results, checks, headlines=headlines)


def answer(report: Report) -> list[Text]:
    """The first words of the memorandum."""
    flow, head = Amount(report.inputs.flow, "m3/h"), Amount(report.results["head"], "m")
    return [Text("To deliver {flow} takes a head of **{head}**.", flow=flow, head=head)]


STUDY = Study(
    name="own-study",
    inputs=Well,
    solve=solve,
    notebook=HERE / "report.ipynb",
    example=HERE / "example.yaml",
    source=Text("Bernoulli's equation, with the losses taken as a share of the lift."),
    answer=answer,
    symbols={"lift": basics.H_g, "losses": k},
)
