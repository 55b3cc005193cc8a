"""What a release promises to keep: add to these lists, and never take from them."""

import inspect
from importlib import import_module

import pytest

PUBLIC = {
    "wellmath": "Case InputError NoSolutionError WellmathError __version__ load sweep uncertainty",
    "wellmath.cli": "main",
    "wellmath.equations": "Equation EquationError KELVIN METRE PASCAL SECOND derived quantity total",
    "wellmath.hydraulics.network": "Network Solution",
    "wellmath.study": (
        "Action Amount Check Choice Clock Count Date Dated Flag Headline Inputs Measure Model Name NoSolutionError "
        "Outcome Paper Problem Row Scope Starter Study Text Time entry phrase tr"
    ),
    "wellmath.studies.well_field": "Inputs field_of solve",
    "wellmath.report": "Amount Lesson Report Text column open_lesson open_report",
    "wellmath.report.sections": "basis ledger provenance tolerances verdict",
    "wellmath.report.sweep_chart": "sweep_chart",
    "wellmath.report.energy_audit": "answer calculation fixed_speed laws ranking savings_chart sketch",
    "wellmath.report.two_column_wells": "answer calculation comparison curves laws least_energy loads_chart sketches",
    "wellmath.report.well_field": (
        "answer calculation circle head_profile laws layouts network_map operating_points placings "
        "pump_for_well ring_algorithm schedule sketch tables "
    ),
    "wellmath.report.reagent_circulation": (
        "answer calculation choice curves for_the_builder friction_range gap_chart laws losses_chart "
        "papers_arithmetic sketch suction_chart "
    ),
    "wellmath.report.sand_removal": (
        "answer calculation choice curves depth_chart for_the_builder jet_pump_drawing laws papers_arithmetic "
        "pressure_chart second_opinion sketch summary "
    ),
}
ARGUMENTS = {
    ("wellmath", "load"): "path changes study",
    ("wellmath", "sweep"): "case vary results progress replacing equations",
    ("wellmath", "uncertainty"): "case seed progress replacing equations",
    ("wellmath.equations", "quantity"): "name unit en ru tex tex_ru signed",
    (
        "wellmath.report",
        "open_report",
    ): "notebook_for study title language inputs published example replacing changes equations",
    ("wellmath.report", "column"): "en ru unit digits",
}


@pytest.mark.parametrize("name", PUBLIC)
def test_names(name):
    module = import_module(name)
    assert sorted(module.__all__) == PUBLIC[name].split()
    assert all(hasattr(module, public) for public in module.__all__)


@pytest.mark.parametrize(("module", "function"), list(ARGUMENTS))
def test_arguments(module, function):
    assert (
        list(inspect.signature(getattr(import_module(module), function)).parameters)
        == ARGUMENTS[module, function].split()
    )
