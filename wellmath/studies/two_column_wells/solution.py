"""The two-column-wells study: its results, checks and warnings."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace

from wellmath.equations import Equation, basics
from wellmath.equations.replacing import in_force
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits import protection, pump_checks, well_loss
from wellmath.limits.protection import Installed
from wellmath.limits.well_loss import growth_not_checked
from wellmath.optimisation import pump_sets
from wellmath.optimisation.dispatch.enumeration import MAX_ENUMERATED
from wellmath.schema.model import keys
from wellmath.schema.pipes import Segment
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.studies.two_column_wells.regimes import Installation, Regime
from wellmath.study.outcome import Check, Headline, Outcome, all_pass, difference, total
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text, lowered


@dataclass(frozen=True)
class Year:
    """A scheme over the year. `least_energy` has None for a load that no admissible set of pumps meets, and is
    empty where the efficiency is known only for the given operation."""

    regimes: dict[str, Regime]
    energy: float
    specific_energy: float
    least_energy: dict[str, Regime | None]
    search_is_exact: bool
    energy_cost: float | None
    total_cost: float | None
    passes: bool


@dataclass(frozen=True)
class Results:
    """`best` is the cheapest scheme that passes its checks, by total cost if all have one and else by energy.
    The saving is that of `best` against the first scheme."""

    schemes: dict[str, Year]
    best: str | None
    saving: float | None
    saving_share: float | None


def _subject(scheme: Scheme, load: str) -> Text:
    return Text("{scheme}, {load}", scheme=scheme.name, load=load)


def _pump_checks(installation: Installation, regime: Regime, subject: Text) -> list[Check]:
    """Of each kind, the tightest over the working wells. An efficiency given for the load is the operating point's."""
    pump = installation.pump
    kinds = defaultdict(list)
    points = dict(zip(regime.pumps, zip(regime.pump_flow, regime.head, regime.efficiency, strict=True), strict=True))
    for flow, head, efficiency in points.values():
        at_load = pump
        if not pump.drive.has_efficiency:
            at_load = replace(pump, drive=pump.drive.but(efficiency=efficiency, efficiency_flow=flow))
        for check in (
            pump_checks.on_curve(installation.curve, flow, "m3/h", subject),
            *pump_checks.on_efficiency_curve(pump.drive, flow, subject),
            *pump.efficiency_holds(flow, subject),
            *at_load.checks(flow, head, subject),
        ):
            kinds[check.id].append(check)
    return [min(alike, key=lambda check: check.margin or 0.0) for alike in kinds.values()]


def _pipes(scheme: Scheme) -> dict[str, Segment]:
    return {"riser": scheme.riser, "line": scheme.line, "main": scheme.main}


def _pressure_checks(site: TwoColumnWells, scheme: Scheme, curve: AnyCurve) -> Iterator[Check]:
    """The riser takes the pump's whole head; the other pipes lie no lower than the wellhead."""
    for key, pipe in _pipes(scheme).items():
        if pipe.pressure_rating is not None:
            head = protection.shut_off_head(curve) - (0.0 if key == "riser" else site.static_depth)
            subject = Text("{scheme}, {load}", scheme=scheme.name, load=lowered(keys(Scheme)[key].label))
            yield from protection.holds_pressure(pipe.ratings, head, not curve.first_flow, subject)


def _not_checked(site: TwoColumnWells) -> list[Text]:
    curves = {one.name: one.pump.curve.curve() for one in site.schemes}
    # A scheme's efficiency may be given load by load.
    drives = {one.name: one.pump if one.pump.has_efficiency else one.pump.but(efficiency=1.0) for one in site.schemes}
    pumps = {one.name: Installed(drives[one.name], curves[one.name], 1.0, one.casing_bore) for one in site.schemes}
    ratings = {
        one.name: [None if curves[one.name].first_flow else pipe.pressure_rating for pipe in _pipes(one).values()]
        for one in site.schemes
    }
    return [*protection.not_checked(pumps, ratings), growth_not_checked()]


def _year(site: TwoColumnWells, scheme: Scheme, scope: Scope) -> tuple[Year, list[Check]]:
    installation = Installation(site, scheme, scope.details)
    least: dict[str, Regime | None] = {}
    if scheme.pump.has_efficiency and (scope.details or not scheme.operation):
        for demand, counts in zip(site.demand, installation.least_energy(), strict=True):
            least[demand.name] = installation.regime(demand, counts) if counts else None

    given = {step.demand: step for step in scheme.operation}
    regimes = {}
    checks = pump_checks.fit(scheme.pump.curve, scheme.name)
    checks += _pressure_checks(site, scheme, installation.curve)
    for demand in site.demand:
        if step := given.get(demand.name):
            regime = installation.regime(demand, step.pumps, step.efficiency)
        else:
            # With no admissible set, everything runs, and the checks show which limit is in the way.
            regime = least[demand.name] or installation.regime(demand, [scheme.columns] * scheme.wells)
        regimes[demand.name] = regime
        subject = _subject(scheme, demand.name)
        checks.append(pump_sets.meets_demand(regime.flow, demand.flow, subject))
        checks += pump_checks.within_drawdown(regime.drawdown, site.max_drawdown, subject)
        checks.append(pump_checks.submerged(regime.submergence, site.min_submergence, subject))
        checks += _pump_checks(installation, regime, subject)
    checks.append(pump_sets.fits_in_a_year(sum(regime.hours for regime in regimes.values()), scheme.name))

    energy = sum(regime.energy for regime in regimes.values())
    specific = basics.SPECIFIC_ENERGY(E=energy, W=sum(demand.yearly_volume for demand in site.demand))
    cost = site.economics.present_cost(energy) if site.economics else None
    return Year(
        regimes,
        energy,
        specific,
        least,
        scheme.wells * scheme.columns <= MAX_ENUMERATED,
        cost,
        total([scheme.capital, cost]),
        all_pass((*checks, pump_sets.loads_fit_in_a_year(site.demand))),
    ), checks


def _warnings(site: TwoColumnWells, scheme: Scheme, year: Year) -> Iterator[Text]:
    yield from pump_checks.doubts(scheme.pump.curve, scheme.name)
    for load, regime in year.regimes.items():
        remarks = (pump_checks.far_from_best(scheme.pump, flow, _subject(scheme, load)) for flow in regime.pump_flow)
        yield from next(filter(None, remarks), [])
        yield from well_loss.warnings(site, regime.pumps[0] * regime.pump_flow[0], _subject(scheme, load))
        if not regime.starts_from_rest:
            yield Text(
                "{subject}: a pump works above its shut-off head and could not start from rest.",
                subject=_subject(scheme, load),
            )


def solve(site: TwoColumnWells, drawdown: Equation = basics.DRAWDOWN, *, scope: Scope = FULL) -> Outcome[Results]:
    with nullcontext() if drawdown is basics.DRAWDOWN else in_force(drawdown=drawdown):
        return _solve(site, scope)


@pump_checks.with_effect_of_fits
def _solve(site: TwoColumnWells, scope: Scope) -> Outcome[Results]:
    years: dict[str, Year] = {}
    warnings: list[Text] = []
    headlines = []
    checks = [pump_sets.loads_fit_in_a_year(site.demand)]
    for scheme in site.schemes:
        year, scheme_checks = _year(site, scheme, scope)
        years[scheme.name] = year
        checks += scheme_checks
        warnings += _warnings(site, scheme, year) if scope.details else []
        label = Text("Energy a year, {name}", name=scheme.name)
        headlines.append(Headline(f"energy[{scheme.name}]", label, year.energy, "kWh"))

    first, *others = years.values()
    for name, year in zip(list(years)[1:], others, strict=True):
        label = Text("Saving, {name}", name=name)
        headlines.append(Headline(f"saving[{name}]", label, difference(first.energy, year.energy) / first.energy, "%"))
    priced = all(year.total_cost is not None for year in years.values())
    passing = [name for name, year in years.items() if scope.details and year.passes]
    best = min(
        passing, key=lambda name: (years[name].total_cost or 0.0) if priced else years[name].energy, default=None
    )
    saving = None if best is None else difference(first.energy, years[best].energy)
    results = Results(years, best, saving, None if saving is None else saving / first.energy)
    return Outcome(results, checks, warnings, headlines, _not_checked(site) if scope.details else [])
