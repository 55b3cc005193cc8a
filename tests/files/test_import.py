"""An imported model against the real EPANET engine on the same file."""

import re

import pytest

import wellmath
from benchmarks import toolkit
from tests.cases import ROOT, intake
from tests.hydraulics.test_epanet import random_case, random_intake
from wellmath.epanet import conversion, curves, engine
from wellmath.epanet.export import export
from wellmath.field.state import solve_state
from wellmath.files import saving

CASES = ROOT / "tests" / "data" / "import"
MODEL = """[TITLE]
Three wells
[JUNCTIONS]
a 90
b 90
c 90
d 90
e 90
f 90
K 100 3 use
L 101 99 ; replaced under DEMANDS
[RESERVOIRS]
R1 95
R2 96
R3 47 tide
[TANKS]
T 130 3 0 6 20 0
U 128 6 0 6 20 0
[PIPES]
s1 R2 c 5 150 120 0 Open
m1 K L 400 200 120 2.5
m2 L T 300 200 120
m3 K T 900 150 120 0 CV
m4 K U 200 100 120
m5 b K 30 150 120
m6 f K 30 150 120
m7 K T 10 300 120 0 Closed
[PUMPS]
P1 a b HEAD table
P2 c d HEAD three SPEED 0.95
P3 c d HEAD one
P4 R3 e HEAD one
[VALVES]
V1 R1 a 200 GPV down 0
V2 d L 150 TCV 4 0
V3 e f 150 FCV 7 0
[DEMANDS]
L 2 use
L 1
[STATUS]
P3 Closed
[PATTERNS]
use 0.5 2
tide 1 2
[CURVES]
table 0 70
table 10 64
table 20 52
table 30 30
three 0 75
three 15 60
three 30 25
one 15 55
down 0 0
down 40 16
eff 5 40
eff 30 70
[ENERGY]
Pump P1 Efficiency eff
[CONTROLS]
LINK P1 CLOSED IF NODE T ABOVE 5.5
LINK P3 OPEN AT TIME 6
[RULES]
RULE 1
IF TANK T LEVEL BELOW 1
AND JUNCTION K PRESSURE BELOW 20
THEN PUMP P3 STATUS IS OPEN
[TIMES]
Pattern Start 1:00
[OPTIONS]
Units LPS
Accuracy 0.000001
[END]
"""


def opened(model):
    project = toolkit.createproject()
    toolkit.open(project, str(model), str(model.with_suffix(".rpt")), "")
    return project


def epanet_flows(model, names):
    """In m³/s."""
    project = opened(model)
    toolkit.setflowunits(project, toolkit.LPS)
    toolkit.setoption(project, toolkit.ACCURACY, 1e-6)
    toolkit.openH(project)
    toolkit.initH(project, 0)
    toolkit.runH(project)
    flows = [toolkit.getlinkvalue(project, toolkit.getlinkindex(project, name), toolkit.FLOW) / 1000 for name in names]
    toolkit.close(project)
    return flows


def imported(model):
    data, _ = conversion.read(model)
    for path, content in saving.faithful_files(data, model.with_suffix(".yaml")).items():
        path.write_bytes(content)
    return wellmath.load(model.with_suffix(".yaml"))


@pytest.mark.parametrize("darcy", [False, True])
@pytest.mark.parametrize("unit", ["CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"])
def test_in_every_unit(unit, darcy, tmp_path):
    text = MODEL.replace(" 120", " 0.3").replace("Units", "Headloss D-W\nUnits") if darcy else MODEL
    (tmp_path / "si.inp").write_text(text)
    toolkit.setflowunits(project := opened(tmp_path / "si.inp"), getattr(toolkit, unit))
    toolkit.saveinpfile(project, str(model := tmp_path / "model.inp"))
    toolkit.close(project)
    results = imported(model).solve().results
    ours = [well.flow for well in results.wells.values()] + [results.pipes[name].flow for name in ("m2", "m3", "m4")]
    theirs = epanet_flows(model, ["P1", "P2", "P4", "m2", "m3", "m4"])
    assert ours == pytest.approx(theirs, rel=2e-3, abs=1e-6) and ours[2] == pytest.approx(0.007, rel=5e-3)


def assert_as_epanet(model, case, tolerance=0.003):
    """Every pump and every pipe that was kept, against EPANET run here on the untouched file."""
    state = solve_state(case.inputs, even_if_dry=True)
    ours = {pump.name: state.pumps[name].flow for name, (_, pump) in case.inputs.pumps.items()}
    ours |= {name: pipe.flow for name, pipe in state.pipes.items()}
    theirs = [abs(flow) for flow in epanet_flows(model, ours)]  # a full tank's pipes are turned round
    assert [abs(flow) for flow in ours.values()] == pytest.approx(theirs, abs=tolerance * max(theirs) + 1e-6)


def written(text, folder):
    (model := folder / "model.inp").write_text(text, encoding="utf-8")
    return model


@pytest.mark.parametrize("name", sorted(file.name for file in CASES.glob("*.inp")))
def test_small_models_that_once_went_wrong(name, tmp_path):
    (model := tmp_path / name).write_bytes((CASES / name).read_bytes())
    assert_as_epanet(model, imported(model))


BOOSTER = "[JUNCTIONS]\nZ 150 4\n[PUMPS]\nB K Z HEAD one\n[DEMANDS]"
TOWN = "[JUNCTIONS]\nY 60\nZ 60 4\n[PIPES]\nz Y Z 50 100 120\n[VALVES]\nV4 K Y 100 {} 0\n[DEMANDS]"


@pytest.mark.parametrize(
    ("old", "new", "words", "frozen"),
    [
        ("[DEMANDS]", BOOSTER, "Booster B is frozen at its flow of 14.4 m3/h", True),
        ("[DEMANDS]", TOWN.format("PRV 30"), "left out: Y, Z", True),
        ("[DEMANDS]", TOWN.format("PBV 5"), "V4 is frozen at its opening, where it loses 5 m", True),
        ("[DEMANDS]", TOWN.format("GPV down"), "V4 is frozen at its opening", True),
        ("[DEMANDS]", TOWN.format("PCV 40"), "V4 is frozen at its opening", True),
        ("[DEMANDS]", TOWN.format("FCV 40"), "V4 is frozen wide open", True),
        ("TCV 4", "PSV 60", "V2 is frozen at its opening", True),
        ("TCV 4", "PRV 10", "V2 is frozen shut", True),
        ("[DEMANDS]", "[EMITTERS]\nK 0.5\n[DEMANDS]", "Emitters and leaks are frozen at their flows: K", True),
        ("[DEMANDS]", "[LEAKAGE]\nm1 5 0\n[DEMANDS]", "Emitters and leaks are frozen", True),
        ("Units LPS", "Units LPS\nDemand Model PDA\nRequired Pressure 60", "depend on the pressure", True),
        ("P3 c d", "P3 c K", "P3 is taken as a well of its own", True),
        ("c 90", "c 90 1", "P2 is taken as a well of its own", True),
        ("AT TIME 6", "AT TIME 0:00", "each link is as EPANET has it", False),
        ("ABOVE 5.5", "ABOVE 2", "each link is as EPANET has it", False),
        ("LEVEL BELOW 1", "LEVEL BELOW 4", "each link is as EPANET has it", False),
        ("HEAD table", "POWER 20", "P1 has a constant power", False),
        ("SPEED 0.95", "PATTERN use", "At another speed", False),
        ("down 0 0", "down 0 9", "taken off the static level", False),
        ("300 200 120", "300 200 1200", "outside 5 to 1000", False),
        ("T 130 3", "T 130 0", "Tank T is full or empty", False),
    ],
)
def test_what_is_not_modelled_is_frozen_and_said(old, new, words, frozen, tmp_path):
    case = imported(model := written(MODEL.replace(old, new), tmp_path))
    assert_as_epanet(model, case)
    assert words in " ".join(one.note for one in case.inputs.assumptions)
    assert any("only near that state" in str(one) for one in case.inputs.cautions()) == frozen
    assert {pump.name for _, pump in case.inputs.pumps.values()} == {"P1", "P2", "P3", "P4"}


def test_a_dry_branch_behind_a_closed_pipe_is_kept_and_nothing_is_frozen(tmp_path):
    branch = "[JUNCTIONS]\nY 0\nZ 0\n[PIPES]\nz Y Z 9 99 99\ny K Y 9 99 99 0 Closed\n[DEMANDS]"
    case = imported(model := written(MODEL.replace("[DEMANDS]", branch), tmp_path))
    assert_as_epanet(model, case)
    closed = {pipe.name: pipe.closed for pipe in case.inputs.pipes}
    assert closed["y"] and not closed["z"]
    assert not any("only near that state" in str(caution) for caution in case.inputs.cautions())
    assert {pump.name for _, pump in case.inputs.pumps.values()} == {"P1", "P2", "P3", "P4"}


def test_a_zone_behind_a_pressure_valve_and_a_shut_bypass(tmp_path):
    bypass = "[PIPES]\nBACK L J 50 100 120 0 CV\n[OPTIONS]"
    model = written((CASES / "prv-town.inp").read_text().replace("[OPTIONS]", bypass), tmp_path)
    assert_as_epanet(model, case := imported(model))
    assert {one.node: one.head for one in case.inputs.outlets} == pytest.approx({"L": 60 + 30, "T": 133})


def test_chezy_manning(tmp_path):
    model = written(MODEL.replace(" 120", " 0.012").replace("Units", "Headloss C-M\nUnits"), tmp_path)
    assert_as_epanet(model, imported(model), 0.001)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("no-tank", "", ""),
        ("booster", "", ""),
        ("prv-town", "", ""),
        ("prv-town", "M1 H J 400 150 120 0 Open", "[VALVES]\nM1 H J 150 PSV 45\n[PIPES]"),
        ("booster", "M1 H J 400 150 120 0 Open", "[PUMPS]\nM1 H J HEAD PC\n[PIPES]"),
    ],
)
def test_the_wells_stay_live_so_a_wrong_one_fails_the_check(name, old, new, cli, tmp_path, monkeypatch):
    model = written((CASES / f"{name}.inp").read_text().replace(old, new), tmp_path)
    assert conversion.imported(model).gap < 0.002
    right = curves.drawdown_law
    monkeypatch.setattr(curves, "drawdown_law", lambda linear, square: right(2 * linear, square))
    status, _, said = cli("import", model, tmp_path / "field.yaml")
    assert status == 2 and re.search(r"model.inp:\d+: \w+: the flow is .* nothing is written", said)
    assert list(tmp_path.iterdir()) == [model]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("m2 L T 300", "m2 L T 3,5", "22: m2: .*illegal numeric value 3,5"),
        ("m2 L T", "m2 L Икс", "22: m2: .*undefined node Икс"),
        ("[DEMANDS]", "[DEMNDS]", r"37: \[DEMNDS\]: .*invalid section"),
        ("table 10 64", "table 10 74", "29: P1: .*invalid head curve"),
        ("T 130 3", "T 130 9", "17: T: .*levels for tank"),
        ("a 90", "a 90\nlone 1", "5: lone: .*unconnected"),
        ("a 90", "a 90 " + "1" * 100_000, "4: a: the line is too long"),
        ("P1 a b HEAD table", "".join(f"Q{n} a b HEAD one\n" for n in range(9)) + "P1 a b HEAD table", r"\d+: V1: .*8"),
        ("a 90", "Z 0 5\n[PIPES]\nz Z Y 9 99 99 0 Closed\n[JUNCTIONS]\na 90", r"6: z: .*undefined node Y"),
        ("[DEMANDS]", "[JUNCTIONS]\nZ 0 5\n[PIPES]\nz K Z 9 99 99 0 Closed\n[DEMANDS]", "38: Z: closed links"),
        ("SPEED 0.95", "SPEED 3", r"\d+: R2: .*speed"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_errors_name_the_line(old, new, words, tmp_path):
    with pytest.raises(wellmath.InputError, match=f"model.inp:{words}"):
        conversion.read(written(MODEL.replace(old, new), tmp_path))


@pytest.mark.parametrize("limit", ["MAX_SECONDS", "MAX_MEGABYTES"])
def test_epanet_is_stopped_at_its_limits(limit, tmp_path, monkeypatch):
    monkeypatch.setattr(engine, limit, 0)
    with pytest.raises(wellmath.InputError, match="stopped at the limit"):
        conversion.read(written(MODEL, tmp_path))


def test_a_crash_is_a_refusal(tmp_path, monkeypatch):
    (child := tmp_path / "child.py").write_text("import os; os._exit(139)")
    monkeypatch.setattr(engine, "CHILD", child)
    with pytest.raises(wellmath.InputError, match="crashed"):
        conversion.read(written(MODEL, tmp_path))


def test_too_many_pumps_are_refused_before_epanet_starts(tmp_path, monkeypatch):
    monkeypatch.delattr(engine, "time_zero")
    pumps = "".join(f"Q{number} R3 e HEAD one\n" for number in range(10_001))
    with pytest.raises(wellmath.InputError, match="more than 10000 pumps"):
        conversion.read(written(MODEL.replace("[VALVES]", pumps + "[VALVES]"), tmp_path))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_odd_names_stay_as_they_are(encoding, tmp_path):
    names = {"V1": "Скважина_номер_один_у_реки", "K": '"узел 1"', "m1": "~~0", "m2": "1e3", "L": "no"}
    text = re.sub(r"\w+", lambda word: names.get(word[0], word[0]), MODEL)
    (model := tmp_path / "модель.inp").write_text(text, encoding=encoding, newline="\r\n")
    inputs = imported(model).inputs
    assert inputs.wells[0].name == names["V1"]
    assert [(one.name, one.start) for one in inputs.pipes[:2]] == [("~~0", "узел 1"), ("1e3", "no")]


def test_a_guess_at_the_encoding_is_said(tmp_path):
    (model := tmp_path / "model.inp").write_text(MODEL.replace("V1", "Brunnen_Süd"), encoding="cp1252")
    data, notes = conversion.read(model)
    assert data["inputs"]["wells"][0]["name"] == "Brunnen_Süd" and "Windows-1252" in " ".join(notes)


@pytest.mark.parametrize(("words", "encoding"), [("水井", "gbk"), ("Łódź", "cp1250"), ("Скважина", "cp866")])
def test_another_code_page_matters_only_in_a_name(words, encoding, tmp_path):
    text = MODEL.replace("Three wells", words).replace("[VALVES]", f"[VALVES] ; {words}")
    (model := tmp_path / "model.inp").write_text(text, encoding=encoding)
    data, notes = conversion.read(model)
    assert data["inputs"]["wells"] == conversion.read(written(MODEL, tmp_path))[0]["inputs"]["wells"]
    assert data["title"] == "model" and "unknown encoding" in " ".join(notes)
    model.write_text(text.replace("V1", words), encoding=encoding)
    line = text[: text.index("V1")].count("\n") + 1
    with pytest.raises(wellmath.InputError, match=f"model.inp:{line}: the encoding is unclear"):
        conversion.read(model)


def test_a_workbook_that_would_lose_a_row_is_not_written(cli, tmp_path):
    status, _, said = cli("import", CASES / "csv-total.inp", book := tmp_path / "field.xlsx")
    assert status == 2 and "read back" in said and not book.exists()
    file = tmp_path / "field.yaml"
    assert cli("import", CASES / "csv-total.inp", file)[0] == 0
    draw_offs = wellmath.load(file).inputs.draw_offs
    assert len(draw_offs) == 25 and draw_offs[-1].node == "Total"


@pytest.mark.parametrize("seed", range(12))
def test_export_then_import(seed, tmp_path):
    law = ["hazen_williams", "roughness", "specific_resistance"][seed % 3]
    case = intake() if seed == 11 else (random_intake if seed % 2 else random_case)(seed, law, tmp_path)
    (model := tmp_path / "model.inp").write_text(export(case.inputs, case.title)[0], encoding="utf-8")
    before, after = ([well.flow for well in one.solve().results.wells.values()] for one in (case, imported(model)))
    assert after == pytest.approx(before, rel=1e-3, abs=1e-6)


def test_the_command_says_what_it_approximated_and_never_overwrites(cli, tmp_path):
    (model := tmp_path / "модель 1.inp").write_text(MODEL.replace("Three wells", "Три скважины"), encoding="cp1251")
    status, out, _ = cli("import", model, file := tmp_path / "поле.yaml")
    assert status == 0 and "power law" in out and "Tank U is full" in out and "the largest gap is 0.0" in out
    assert wellmath.load(file).title == "Три скважины"
    file.write_text("mine")
    assert cli("import", model, file)[0] == 2 and file.read_text() == "mine"
