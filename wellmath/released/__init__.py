"""Keeps the import paths and the `show` functions of earlier releases working. Nothing new is written on these."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_STUDIES = ("energy_audit", "two_column_wells", "well_field", "reagent_circulation", "sand_removal")
_OF_THE_FIELD = ("aquifer", "checks", "elements", "inputs", "pressures", "state", "topology")
_OF_AQUIFER_TESTS = ("clock", "fitting", "forecast", "inputs", "interpretation", "readings")
# Each old path of a module, and where the module is now. Only its public names are sure to be unchanged.
MOVED = {
    **{f"report.{study}": f"released.show.{study}" for study in _STUDIES},
    **{f"{old}.{name}": f"limits.{name}" for old in ("studies", "shared") for name in ("pump_checks", "well_loss")},
    **{f"{old}.{name}": f"optimisation.{name}" for old in ("studies", "shared") for name in ("pump_sets", "selection")},
    **{f"studies.well_field.{name}": f"field.{name}" for name in _OF_THE_FIELD},
    **{f"studies.pumping_test.{name}": f"aquifer_tests.{name}" for name in _OF_AQUIFER_TESTS},
    "files.as_found": "studies.energy_audit.survey.export",
    "files.epanet": "epanet.export",
    "files.inp": "epanet",
    "hydraulics.ring": "studies.well_field.ring",
    "report.energy_audit.plan": "studies.energy_audit.report.plan",
    "report.energy_audit.survey": "studies.energy_audit.report.survey",
    "report.ledger.chart": "report.sections.printed",
    "report.well_field.method": "report.field.method",
    "studies.energy_audit.readings": "studies.energy_audit.diagnosis.readings",
    "studies.energy_survey.ranking": "studies.energy_audit.planning.ranking",
    "studies.energy_survey.readings": "studies.energy_audit.diagnosis.readings",
    "studies.energy_survey.report.plan": "studies.energy_audit.report.plan",
    "studies.energy_survey.report.survey": "studies.energy_audit.report.survey",
    "studies.energy_survey.solution": "studies.energy_audit.survey.solution",
    "studies.energy_survey.study": "studies.energy_audit.energy_survey_study",
    "studies.outcome": "study.outcome",
    "studies.well_field.epanet": "epanet",
    "studies.well_field.epanet.conversion": "epanet.conversion",
    "studies.well_field.epanet.export": "epanet.export",
    "studies.well_field.report.method": "report.field.method",
}
# Packages whose modules went together.
MOVED_WITH_THEIR_MODULES = {f"report.{study}": f"studies.{study}.report" for study in _STUDIES}
# Packages that no longer exist, but that the old paths pass through.
DISSOLVED = ("wellmath.shared", "wellmath.studies.energy_survey", "wellmath.studies.energy_survey.report")


def _home(old: str) -> str | None:
    # `from package import module` asks for the module under the package's present name.
    package, _, module = old.removeprefix("wellmath.").rpartition(".")
    package = package.replace("released.show.", "report.")
    if moved := MOVED.get(f"{package}.{module}"):
        return f"wellmath.{moved}"
    home = MOVED_WITH_THEIR_MODULES.get(package)
    return f"wellmath.{home}.{module}" if home else None


class _OldPaths:
    """A finder and loader for `sys.meta_path`: the old name gives the very module that the new one does."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in DISSOLVED:
            return ModuleSpec(name, None, is_package=True)
        if not name.startswith("wellmath.") or not _home(name):
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(str(_home(module.__name__)))


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())
