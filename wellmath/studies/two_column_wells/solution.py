"""The two-column-wells study: its results, checks and warnings."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace

from wellmath.equations import Equation, basics
from wellmath.equations.replacing import in_force
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits import protection, pump_checks, well_loss
from wellmath.limits.evaluation import checks_at, in_order
from wellmath.limits.operating import Delivers
from wellmath.limits.parts import InstalledPump
from wellmath.limits.points import PumpPoint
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

_FIRST_OF_A_REGIME = ("drawdown", "submergence", "pump-range", "efficiency-range", "one-efficiency")


@dataclass(frozen=True)
class Year:
    """A scheme over the year, with its regime for each demand case. Energies are in J, and J/m³.

    `least_energy` has None for a case that no admissible set of pumps meets, and is empty where the efficiency is
    known only for the given operation. `energy_cost` is discounted over the horizon, and `total_cost` adds the capital.
    """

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
    """The year of each scheme, and the best scheme.

    `best` is the cheapest scheme that passes its checks, by total cost if all have one and otherwise by energy.
    `saving` is the energy that it saves in a year against the first scheme, in J.
    """

    schemes: dict[str, Year]
    best: str | None
    saving: float | None
    saving_share: float | None


def _subject(scheme: Scheme, load: str) -> Text:
    return Text("{scheme}, {load}", scheme=scheme.name, load=load)


def _pump_checks(pump: InstalledPump, regime: Regime, well: int, subject: Text) -> list[Check]:
    """Check the pumps of one working well. An efficiency that is given for the demand case holds at their flow."""
    flow = regime.pump_flow[well]
    checks = pump.efficiency_holds(flow, subject)
    if not pump.drive.has_efficiency:
        pump = replace(pump, drive=pump.drive.but(efficiency=regime.efficiency[well], efficiency_flow=flow))
    checks += checks_at(PumpPoint(pump, flow, regime.head[well], regime.submergence), subject)
    # A regime in which a pump delivers nothing has no solution, and never comes here.
    return [check for check in checks if check.id != Delivers.id]


def _limit_checks(installation: Installation, regime: Regime, subject: Text) -> list[Check]:
    """Check a regime against the operating limits, keeping the tightest of each kind over the working wells."""
    # Wells that run equal numbers of pumps work alike, so one of them stands for all.
    well_by_count = {count: well for well, count in enumerate(regime.pumps)}
    by_id = defaultdict(list)
    for count, well in well_by_count.items():
        checks = installation.well_checks(count * regime.pump_flow[well], regime.drawdown, subject)
        checks += _pump_checks(installation.pump, regime, well, subject)
        for check in in_order(checks, _FIRST_OF_A_REGIME):
            by_id[check.id].append(check)
    tightest = [min(checks, key=_margin) for checks in by_id.values()]
    return tightest + installation.main_checks(regime.flow, subject)


def _margin(check: Check) -> float:
    return 0.0 if check.margin is None else check.margin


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
    pumps = {}
    ratings = {}
    for scheme in site.schemes:
        curve = scheme.pump.curve.curve()
        # A pump with no efficiency of its own has one for each demand case, so its motor is checked.
        drive = scheme.pump if scheme.pump.has_efficiency else scheme.pump.but(efficiency=1.0)
        pumps[scheme.name] = InstalledPump(drive, curve, casing_bore=scheme.casing_bore)
        ratings[scheme.name] = [pipe.pressure_rating for pipe in _pipes(scheme).values()]
        if curve.first_flow:  # the shut-off head is unknown
            ratings[scheme.name] = [None]
    return [*protection.not_checked(pumps, ratings), growth_not_checked()]


def _least_energy(installation: Installation) -> dict[str, Regime | None]:
    regimes: dict[str, Regime | None] = {}
    for demand, counts in zip(installation.site.demand, installation.least_energy(), strict=True):
        regimes[demand.name] = installation.regime(demand, counts) if counts else None
    return regimes


def _year(site: TwoColumnWells, scheme: Scheme, scope: Scope) -> tuple[Year, list[Check]]:
    """Solve and check one scheme for every demand case."""
    installation = Installation(site, scheme, scope.details)
    least_energy = {}
    if scheme.pump.has_efficiency and (scope.details or not scheme.operation):
        least_energy = _least_energy(installation)

    operation = {step.demand: step for step in scheme.operation}
    regimes = {}
    checks = pump_checks.fit(scheme.pump.curve, scheme.name)
    checks += _pressure_checks(site, scheme, installation.curve)
    for demand in site.demand:
        step = operation.get(demand.name)
        if step:
            regime = installation.regime(demand, step.pumps, step.efficiency)
        else:
            # With no admissible set, everything runs, and the checks show which limit is in the way.
            regime = least_energy[demand.name] or installation.regime(demand, [scheme.columns] * scheme.wells)
        regimes[demand.name] = regime
        subject = _subject(scheme, demand.name)
        checks.append(pump_sets.meets_demand(regime.flow, demand.flow, subject))
        checks += _limit_checks(installation, regime, subject)
    checks.append(pump_sets.fits_in_a_year(sum(regime.hours for regime in regimes.values()), scheme.name))

    energy = sum(regime.energy for regime in regimes.values())
    volume = sum(demand.yearly_volume for demand in site.demand)
    energy_cost = site.economics.present_cost(energy) if site.economics else None
    year = Year(
        regimes=regimes,
        energy=energy,
        specific_energy=basics.SPECIFIC_ENERGY(E=energy, W=volume),
        least_energy=least_energy,
        search_is_exact=scheme.wells * scheme.columns <= MAX_ENUMERATED,
        energy_cost=energy_cost,
        total_cost=total([scheme.capital, energy_cost]),
        passes=all_pass([*checks, pump_sets.loads_fit_in_a_year(site.demand)]),
    )
    return year, checks


def _warnings(site: TwoColumnWells, scheme: Scheme, year: Year) -> Iterator[Text]:
    yield from pump_checks.doubts(scheme.pump.curve, scheme.name)
    for load, regime in year.regimes.items():
        subject = _subject(scheme, load)
        for flow in regime.pump_flow:
            far_from_best = pump_checks.far_from_best(scheme.pump, flow, subject)
            if far_from_best:
                yield from far_from_best
                break
        yield from well_loss.warnings(site, regime.pumps[0] * regime.pump_flow[0], subject)
        if not regime.starts_from_rest:
            yield Text(
                "{subject}: a pump works above its shut-off head and could not start from rest.", subject=subject
            )


def _headlines(years: dict[str, Year]) -> list[Headline]:
    """Each scheme's energy, and then each later scheme's saving against the first."""
    headlines = []
    for name, year in years.items():
        label = Text("Energy a year, {name}", name=name)
        headlines.append(Headline(f"energy[{name}]", label, year.energy, "kWh"))
    (_, first), *others = years.items()
    for name, year in others:
        label = Text("Saving, {name}", name=name)
        headlines.append(Headline(f"saving[{name}]", label, difference(first.energy, year.energy) / first.energy, "%"))
    return headlines


def _with_best(years: dict[str, Year]) -> Results:
    passing = [name for name, year in years.items() if year.passes]
    if not passing:
        return Results(years, None, None, None)
    if all(year.total_cost is not None for year in years.values()):
        best = min(passing, key=lambda name: years[name].total_cost or 0.0)
    else:
        best = min(passing, key=lambda name: years[name].energy)
    first = next(iter(years.values()))
    saving = difference(first.energy, years[best].energy)
    return Results(years, best, saving, saving / first.energy)


def solve(site: TwoColumnWells, drawdown: Equation = basics.DRAWDOWN, *, scope: Scope = FULL) -> Outcome[Results]:
    """Compare the yearly energy and cost of several schemes of wells that meet the same demand.

    Each scheme is solved for every demand case, with the pumps that its `operation` gives, or otherwise with the
    admissible set that takes least energy. The method follows Ivashechkin and Medvedeva (2022), Energetika 65 (5),
    451–462.

    Parameters
    ----------
    site : TwoColumnWells
        The site, the demand and the schemes.
    drawdown : Equation, optional
        A law of drawdown to use in place of `basics.DRAWDOWN`.
    scope : Scope, optional
        How much to work out. Without details there are no warnings, and no best scheme is named.

    Returns
    -------
    Outcome of Results
        The year of each scheme and the best scheme, with the checks and warnings. All values are SI.

    Raises
    ------
    NoSolutionError
        If a pump that has to run cannot lift the water.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> site = wellmath.load(shipped.design("two-column-wells")).inputs
    >>> results = solve(site).results
    >>> results.schemes["four small pumps"].regimes["peak"].pumps
    [2, 2]
    """
    with nullcontext() if drawdown is basics.DRAWDOWN else in_force(drawdown=drawdown):
        return _solve(site, scope)


@pump_checks.with_effect_of_fits
def _solve(site: TwoColumnWells, scope: Scope) -> Outcome[Results]:
    years: dict[str, Year] = {}
    warnings: list[Text] = []
    checks = [pump_sets.loads_fit_in_a_year(site.demand)]
    for scheme in site.schemes:
        year, scheme_checks = _year(site, scheme, scope)
        years[scheme.name] = year
        checks += scheme_checks
        if scope.details:
            warnings += _warnings(site, scheme, year)
    if not scope.details:
        return Outcome(Results(years, None, None, None), checks, headlines=_headlines(years))
    return Outcome(_with_best(years), checks, warnings, _headlines(years), _not_checked(site))
