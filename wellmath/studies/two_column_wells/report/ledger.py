"""Our value of each number printed in the two-column-wells paper, for the comparison with the paper.

The paper works four options. Option 1 is the single-column scheme over the whole year, and options 2 to 4 are the
two-column scheme in its three demand cases. The keys of their numbers start with ``o1_`` to ``o4_``.
"""

from wellmath.equations import two_column_wells as eq
from wellmath.hydraulics import water
from wellmath.report.ledger.rows import Found, Ours, carried, with_prefix
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.studies.two_column_wells.regimes import Regime, quadratic_flow
from wellmath.studies.two_column_wells.solution import Results, Year
from wellmath.text import Amount


def _option(scheme: Scheme, regimes: list[Regime], paper: dict[str, float]) -> Ours:
    """Return our values for one option, whose printed numbers are in `paper`.

    The paper works each number out from the rounded numbers before it, so each is also recalculated that way.
    """
    first = regimes[0]
    curve = scheme.pump.curve.curve()
    pumps = sum(first.pumps)
    volume = sum(regime.volume for regime in regimes)
    hours = sum(regime.hours for regime in regimes)
    energy = sum(regime.energy for regime in regimes)

    def head(flow: float) -> float:
        return float(curve.head(flow))

    def hydraulic_power(flow: float, head: float) -> float:
        return float(eq.HYDRAULIC_POWER(rho=water.DENSITY, Q=pumps * flow, H=head))

    def electric_power(hydraulic: float, efficiency: float = first.efficiency[0]) -> float:
        return float(eq.ELECTRIC_POWER(P_w=hydraulic, eta_p=efficiency, eta_m=scheme.pump.motor_efficiency))

    if "efficiency" in paper:
        electric = Found(first.electric_power, electric_power(paper["hydraulic"], paper["efficiency"]))
    else:
        electric = carried(first.electric_power, electric_power, paper["hydraulic"])
    return {
        "flow": first.pump_flow[0],
        "flow_hourly": carried(first.pump_flow[0], float, paper["flow"]),
        "total_flow": carried(first.flow, lambda flow: pumps * flow, paper["flow_hourly"]),
        "head": carried(first.head[0], head, paper["flow"]),
        "hydraulic": carried(first.hydraulic_power, hydraulic_power, paper["flow"], paper["head"]),
        "electric": electric,
        "hours": carried(hours, lambda flow: eq.RUNNING_TIME(W=volume, Q=pumps * flow), paper["flow_hourly"]),
        "energy": carried(energy, lambda power, time: eq.ENERGY(P_e=power, t=time), paper["electric"], paper["hours"]),
        "specific": carried(
            first.specific_energy, lambda total: eq.SPECIFIC_ENERGY(E=total, W=volume), paper["energy"]
        ),
    }


def _as_typeset(site: TwoColumnWells, two_column: Year) -> Ours:
    """Solve the equations as the paper typesets them for options 2 to 4: scheme 2's pump on scheme 1's pipes."""
    first, second = site.schemes
    mixed = first.but(pump=second.pump)
    ours: Ours = {}
    for number, regime in enumerate(two_column.regimes.values(), start=2):
        flow = quadratic_flow(site, mixed, regime.pumps, regime.pump_flow[0])
        ours[f"o{number}_typeset"] = flow  # the first release's file lists the roots as rows of their own
        ours[f"o{number}_root"] = Amount(flow, "L/s", 3)
    return ours


def recompute(site: TwoColumnWells, results: Results, printed: dict[str, float]) -> Ours:
    """Return our value of each `printed` number, under the same key."""
    single_column, two_column = results.schemes.values()
    options = [(site.schemes[0], list(single_column.regimes.values()))]
    for regime in two_column.regimes.values():
        options.append((site.schemes[1], [regime]))
    ours: Ours = {}
    for number, (scheme, regimes) in enumerate(options, start=1):
        prefix = f"o{number}_"
        for name, value in _option(scheme, regimes, with_prefix(printed, prefix)).items():
            ours[prefix + name] = value
    ours.update(_as_typeset(site, two_column))

    saving = single_column.energy - two_column.energy
    ours["capacity"] = site.specific_capacity
    ours["volume"] = sum(demand.yearly_volume for demand in site.demand)
    ours["energy"] = Found(two_column.energy, sum(printed[f"o{number}_energy"] for number in (2, 3, 4)))
    ours["saving"] = Found(saving, printed["o1_energy"] - printed["energy"])
    ours["share"] = Found(saving / single_column.energy, printed["saving"] / printed["o1_energy"])
    return ours
