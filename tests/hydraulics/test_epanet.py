"""Well flows against the real EPANET engine, through `wellmath export`."""

from collections import Counter

import numpy as np
import pytest

import wellmath
from benchmarks import toolkit
from benchmarks.fields import looped_field
from tests.cases import DESIGNS, PAPERS, ROOT, THREE_WELLS, changed, saved, three_wells, verdict
from wellmath.epanet import export as exporting
from wellmath.epanet.export import export
from wellmath.epanet.listing import Listing


def epanet_well_flows(model):
    project = toolkit.createproject()
    toolkit.open(project, str(model), str(model.with_suffix(".rpt")), "")
    toolkit.solveH(project)
    links = range(1, toolkit.getcount(project, toolkit.LINKCOUNT) + 1)
    flows = [
        toolkit.getlinkvalue(project, link, toolkit.FLOW) / 1000
        for link in links
        if toolkit.getlinktype(project, link) == toolkit.GPV
    ]
    toolkit.close(project)
    toolkit.deleteproject(project)
    return flows


def assert_agree(case, folder):
    model, notes = export(case.inputs, case.title)
    (folder / "field.inp").write_text(model, encoding="utf-8")
    ours = [well.flow for well in case.solve().results.wells.values()]
    # EPANET leaks a trace through a closed link, hence the floor of a millilitre a second.
    assert epanet_well_flows(folder / "field.inp") == pytest.approx(ours, rel=1e-3, abs=1e-6)
    return " ".join(notes)


def random_case(seed, law, folder):
    """Looped, with parallel, closed and segmented pipes, twin pumps, speeds, and weak and stopped pumps."""
    random = np.random.default_rng(seed)
    data = looped_field(int(random.integers(3, 30)), seed)
    wells, pipes = data["inputs"]["wells"], data["inputs"]["pipes"]
    for pipe in [*pipes, *(well["line"] for well in wells), *(well["pumps"][0]["riser"] for well in wells)]:
        del pipe["hazen_williams"]
        values = {"hazen_williams": random.uniform(90, 150), "roughness": f"{random.uniform(0.01, 1):.3f} mm"}
        values["specific_resistance"] = f"{0.0017 / (float(pipe['diameter'].split()[0]) / 1000) ** 5.3:.4f} s2/m6"
        pipe |= {law: values[law], "local_loss": float(random.choice([0, 2.5]))}
    pipes += [pipes[0] | {"name": "twin"}, pipes[1] | {"name": "shut", "closed": True}]
    ends = {key: pipes[2].pop(key) for key in ("name", "from", "to")}
    pipes[2] = ends | {"segments": [pipes[2], pipes[2] | {"diameter": "200 mm"}]}
    for well in wells:
        pump = well["pumps"][0]
        pump["curve"]["b"] = float(random.choice([0, -0.1, 0.05]))
        well |= {"interference": random.uniform(0.7, 1)}
        well["pumps"] += [pump | {"speed": random.uniform(0.9, 1.1), "running": bool(random.random() > 0.3)}] * int(
            random.random() < 0.3
        )
    wells[1]["pumps"] = [wells[1]["pumps"][0] | {"speed": 0.45}]
    data["inputs"]["outlet"]["resistance"] = f"{random.choice([0, 20])} s2/m5"
    return wellmath.load(saved(data, folder / "field.yaml"))


def random_intake(seed, law, folder):
    """With two more outlets, draw-offs, check valves, a throttle, well losses, a flowing well and parts left out."""
    case, random = random_case(seed, law, folder), np.random.default_rng([seed, 1])
    given = case.data["inputs"]
    nodes, main = [well["node"] for well in given["wells"]], given["pipes"][0]
    level = case.inputs.outlet.head
    ends = [{"node": node, "head": f"{level + random.uniform(-3, 6):.2f} m"} for node in "TU"]
    more = [main | {"name": f"to{node}", "from": nodes[-1], "to": node, "check_valve": node == "U"} for node in "TU"]
    flowing = {"name": "F", "node": nodes[0], "static_level": f"{level + 25} m", "specific_capacity": "2 m2/h"}
    return changed(
        case,
        outlet=None,
        outlets=[given["outlet"], *ends],
        draw_offs=[{"node": node, "flow": f"{random.uniform(0, 20):.2f} m3/h"} for node in nodes[::2]],
        pipes=[
            *given["pipes"],
            *more,
            main | {"name": "back", "from": main["to"], "to": main["from"], "check_valve": True},
        ],
        wells=[*given["wells"], flowing | {"well_loss": "9000 s2/m5", "pumps": []}],
        wells__0__max_flow=f"{random.uniform(10, 60):.1f} m3/h",
        wells__2__well_loss="12000 s2/m5",
        wells__2__line=None,
        wells__2__pumps__0__riser=None,
    )


@pytest.mark.parametrize("law", ["hazen_williams", "roughness", "specific_resistance"])
@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("made", [random_case, random_intake])
def test_random_fields_on_laws_that_both_have(made, seed, law, tmp_path):
    notes = assert_agree(made(seed, law, tmp_path), tmp_path)
    assert "solved flow" not in notes and "rising part" not in notes, "nothing of our answer may go into the model"


@pytest.mark.parametrize("file", [THREE_WELLS, PAPERS / "well-field.yaml", DESIGNS / "well-field.yaml"])
def test_shevelev_is_exported_as_an_equivalent_and_says_so(file, tmp_path):
    assert "solved flow" in assert_agree(wellmath.load(file), tmp_path)


def test_awkward_names_and_thiem_and_a_rising_curve(tmp_path):
    places = {f"wells__{index}__{axis}": f"{index * 90} m" for index in range(3) for axis in "xy"}
    case = changed(
        three_wells(),
        **places,
        wells__0__interference=1,
        aquifer={"transmissivity": "300 m2/d", "radius_of_influence": "600 m"},
        wells__0__name='[a] "b"; скважина с очень длинным именем',
        pipes__0__name="p 2",
        wells__2__pumps__0__curve={"a": 0.002, "b": 0.2, "c": 41, "flow_unit": "m3/h"},
    )
    notes = assert_agree(case, tmp_path)
    assert all(
        words in notes for words in ("Interference is frozen", "Names that EPANET", "Weak works on the rising part")
    )


def test_the_command(cli, tmp_path):
    status, out, _ = cli("export", THREE_WELLS, tmp_path / "поле 1.inp")
    assert status == 0 and "EPANET has no well" in out and (tmp_path / "поле 1.inp").exists()
    assert cli("export", PAPERS / "energy-audit.yaml", tmp_path / "a.inp")[0] == 2
    assert cli("export", THREE_WELLS, tmp_path / "field.yaml")[0] == 2


@pytest.mark.parametrize("speed", [1, 0.98, 1.1])
@pytest.mark.parametrize("name", ["knee-curve-passes-fit", "convex-curve", "saddle-curve"])
def test_tabulated_curves(name, speed, tmp_path):
    notes = assert_agree(changed(verdict(name), wells__0__pumps__0__speed=speed), tmp_path)
    assert "more points are taken" in notes and "rising part" not in notes


@pytest.mark.parametrize(
    ("outlet", "stands_in"), [("140 m", False), ("150 m", False), ("155 m", True), ("100 m", False)]
)
def test_a_tabulated_hump(outlet, stands_in, tmp_path):
    points = [{"flow": f"{q} m3/h", "head": f"{h} m"} for q, h in ((0, 76), (20, 79), (40, 80), (50, 77), (70, 60))]
    case = changed(verdict("convex-curve"), wells__0__pumps__0__curve__points=points, outlet__head=outlet)
    assert ("rising part" in assert_agree(case, tmp_path)) == stands_in


def test_a_model_that_epanets_editor_keeps_as_it_is(tmp_path):
    points = [{"flow": f"{flow / 2} m3/h", "head": f"{70 - 0.002 * flow**2:.4f} m"} for flow in range(160)]
    names = {"wells__0__name": "Скв. 1", "wells__1__name": "СКВ. 1", "pipes__0__name": "P2", "pipes__2__name": "Süd"}
    case = changed(
        three_wells(), **names, wells__0__well_loss="9000 s2/m5", wells__1__pumps__0__curve={"points": points}
    )
    notes = assert_agree(case, tmp_path)
    under = Listing.of(tmp_path / "field.inp").under
    assert max(Counter(words[0] for words in under("CURVES")).values()) == 50
    for kinds in (("JUNCTIONS", "RESERVOIRS"), ("PIPES", "PUMPS", "VALVES")):
        ids = [words[0].lower() for kind in kinds for words in under(kind)]
        assert len(set(ids)) == len(ids) and all(one.isascii() for one in ids)
    assert "well_Skv._1\t" in (model := (tmp_path / "field.inp").read_text("utf-8")) and ";Скв. 1" in model
    assert min(float(words[1]) for words in under("JUNCTIONS")) > 150 and "lowest wellhead" in notes


@pytest.mark.parametrize("name", ["step-exponent", "soft-sign-node"])
def test_rorabaughs_exponent_and_a_name_with_no_latin_letter(name, tmp_path):
    assert_agree(verdict(name), tmp_path)


@pytest.mark.parametrize("outlet", ["45 m", "-15 m"])
def test_a_straight_curve_that_works_beyond_its_points(outlet, tmp_path):
    case = wellmath.load(ROOT / "tests/data/import/export-straight.yaml", {"inputs.outlet.head": outlet})
    assert not 40 < case.solve().results.total_flow * 3600 < 100
    assert_agree(case, tmp_path)


def test_a_drive_a_type_and_a_transient_aquifer(cli, tmp_path):
    places = {f"wells__{index}__{axis}": f"{index * 90} m" for index in range(3) for axis in "xy"}
    case = changed(
        three_wells(),
        **places,
        wells__0__interference=1,
        aquifer={"transmissivity": "300 m2/d", "storativity": 1e-4},
        pump_types=[{"name": "T", "curve": {"a": 0.004, "b": 0, "c": 90, "flow_unit": "m3/h"}, "efficiency": "70 %"}],
        wells__1__pumps=[{"type": "T", "drive": True, "frequency": "46 Hz"}],
    )
    assert "Interference is frozen" in assert_agree(case, tmp_path)
    assert "the largest gap is 0.0" in exporting.write(case, tmp_path / "checked.inp")[-1]


def test_an_export_that_epanet_solves_otherwise_is_refused_and_the_old_file_stays(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(exporting, "_straight_flows", lambda curve, working: np.array(curve.flows))
    (model := tmp_path / "field.inp").write_text("mine")
    status, _, said = cli("export", ROOT / "tests/data/import/export-straight.yaml", model)
    assert status == 2 and ": the flow is 21.06 m3/h here" in said and model.read_text() == "mine"
