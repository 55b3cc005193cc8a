import re

import pytest

from tests.cases import NAMES, ROOT, changed, design, paper
from tests.notebooks import outputs
from wellmath import InputError
from wellmath.build.overview import reproduction
from wellmath.equations import equation
from wellmath.report import Report
from wellmath.report.ledger.rows import Found, Rounded, Row, carried
from wellmath.schema.published import Printed


def test_the_committed_ledger_is_current_and_holds():
    reports = {study: Report(paper(study)) for study in NAMES}
    assert all(report.ledger.holds for report in reports.values())
    expected = reproduction({study: report.summary() for study, report in reports.items()}, "en")
    assert (ROOT / "reports" / "reproduction.md").read_text("utf-8") == expected, "make reports"


@pytest.mark.parametrize("study", ["energy-audit", "two-column-wells", "reagent-circulation", "sand-removal"])
def test_another_gravity_breaks_the_ledger(study, monkeypatch):
    monkeypatch.setitem(equation.CONSTANTS, "g", 9.8)
    assert not Report(paper(study)).ledger.holds


@pytest.mark.parametrize(
    ("study", "change"),
    [
        ("energy-audit", {"wells__0__capacity_after": "3.14 m2/h"}),
        ("two-column-wells", {"schemes__1__riser__length": "36 m"}),
        ("well-field", {"wells__3__specific_capacity": "11 m2/h"}),
        ("reagent-circulation", {"suction__length": "5.1 m"}),
        ("sand-removal", {"jet_pump__nozzle": "6.9 mm"}),
    ],
)
def test_another_input_breaks_the_ledger_and_withholds_the_verdict(study, change):
    ledger = Report(changed(paper(study), **change)).ledger
    assert not ledger.holds and "no verdict on the paper" in str(ledger.verdict())


@pytest.mark.parametrize("study", NAMES)
def test_no_printed_number_reaches_a_result(study):
    case = paper(study)
    assert case.changed({"published.values.*.printed": "1"}).solve().as_dict() == case.solve().as_dict()


def status(printed, found, recorded_as="reproduced"):
    return Row(Printed(id="x", label="x", source="x", printed=printed, status=recorded_as, note="x"), found).status


def test_the_rules():
    rounded = Rounded(2.1)
    rounded.slack = 0.05
    assert status("5.67", Found(5.6749)) == status("5.67", Found(5.678)) == "reproduced"
    assert status("5.67", Found(5.681)) == status("5.67", Found(5.664)) == "differs"
    assert status("4.20", carried(4.23, lambda value: 2 * value, rounded)) == "reproduced"
    assert status("4.20", carried(4.26, lambda value: 2 * value, rounded)) == "differs", "over 1 %"
    assert status("4.40", carried(4.42, lambda value: 2 * value, rounded)) == "differs", "rounding cannot give it"
    assert status("0.1", Found(0.069)) == "differs"
    assert status("5.67", Found(5.67), "unverifiable") == status("5.67", Found(None)) == "unverifiable"


def test_a_papers_block_on_other_inputs_is_refused():
    case = design("energy-audit").changed({"published": paper("energy-audit").data["published"]})
    with pytest.raises(InputError, match="published: does not fit these inputs"):
        Report(case).summary()


@pytest.mark.parametrize(
    ("study", "findings", "assumed"),
    [
        ("energy-audit", [], []),
        ("two-column-wells", [], []),
        ("well-field", [], ["submergence[10в]"]),
        (
            "reagent-circulation",
            ["printed-npsh[circulation]"],
            ["npsh[circulation]", "npsh[pumping out]", "pump-range[pumping out]"],
        ),
        (
            "sand-removal",
            ["printed-pressure[plastic]"],
            ["lift[steel]", "supply-pressure[plastic]", "supply-valve-shut-pressure[plastic]"],
        ),
    ],
)
def test_nothing_of_ours_is_held_against_a_paper(study, findings, assumed, monkeypatch):
    report = Report(paper(study))
    assert ([check.key for check in report.failures], sorted(report.assumed)) == (findings, assumed)
    parts = outputs(paper(study), monkeypatch, paper=True)
    assert sum(words.count("\n- ") for style, words in parts if style == "failure") == len(findings)
    assert not any("should not be built" in words or "FAILS" in words for _, words in parts)


def test_a_failure_that_no_assumption_moves_is_held_against_it():
    assert "casing" in [
        check.key for check in Report(changed(paper("reagent-circulation"), well__casing_bore="197 mm")).failures
    ]


def test_the_steel_lines_read_as_nominal_sizes_give_the_printed_flow():
    """The paper prints 2.19 L/s, and asks for 75 m."""
    quoted = Report(paper("sand-removal")).ledger.quoted
    assert round(quoted["steel_real_supply_flow"].value * 1000, 2) == 2.19 and quoted["steel_real_lift"].value > 75


def test_no_number_is_counted_twice_and_every_quotation_is_filled_in():
    assert not any("typeset" in row.entry.id for row in Report(paper("two-column-wells")).ledger.rows)
    assert not re.findall(r"\{\w+\}", (ROOT / "reports" / "reproduction.md").read_text("utf-8"))
