"""The sand-removal study."""

from wellmath.equations import sand_removal as eq
from wellmath.files import shipped
from wellmath.studies.sand_removal import Inputs, solve
from wellmath.studies.sand_removal.report import ledger, recommendation
from wellmath.study import Paper, Study, Text
from wellmath.study.declaration import cited

NAME = "sand-removal"

STUDY = Study(
    name=NAME,
    inputs=Inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=cited(
        Text("Medvedeva J. A., Ivashechkin V. V., Satsuta E. S. (2022). *Science and Technique* 21 (4), 281–289."),
        "10.21122/2227-1031-2022-21-4-281-289",
    ),
    answer=recommendation.answer,
    batches=True,
    paper=Paper(
        shipped.paper(NAME),
        ledger.recompute,
        place=5,
        notebook=shipped.paper_notebook(NAME),
        parameters={
            "static_depth": ("static_depth", "23 m"),
            "tank_height": ("tank_height", "2 m"),
            "nozzle": ("jet_pump.nozzle", "6.8 mm"),
            "entrainment": ("jet_pump.entrainment", 0.27),
            "jetting_nozzle": ("jetting.nozzle", "7 mm"),
            "valve_loss": ("jetting.valve_loss", 0.05),
            "steel_supply_bore": ("rigs[1].supply.diameter", "32 mm"),
        },
    ),
    symbols={
        "tank_height": eq.H_t,
        "nozzle": eq.d_n,
        "nozzle_inlet": eq.d_c,
        "nozzle_loss": eq.zeta_n,
        "taper_softening": eq.k,
        "taper_contraction": eq.epsilon,
        "chamber_drop": eq.h_d,
        "suction_loss": eq.zeta_2,
        "mixing_loss": eq.zeta_3,
        "entrainment": eq.u_v,
        "valve_loss": eq.zeta_v,
        "slurry_density": eq.rho_s,
    },
)
