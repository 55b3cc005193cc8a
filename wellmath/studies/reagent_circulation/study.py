"""The reagent-circulation study."""

from wellmath.equations import basics, friction
from wellmath.equations import reagent_circulation as eq
from wellmath.files import shipped
from wellmath.studies.reagent_circulation import Inputs, solve
from wellmath.studies.reagent_circulation.report import ledger, recommendation
from wellmath.study import Paper, Starter, Study, Text
from wellmath.study.declaration import cited

NAME = "reagent-circulation"

STUDY = Study(
    name=NAME,
    inputs=Inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=cited(
        Text("Artemchik A. A., Ivashechkin V. V., Zhytko A. V. (2026). *Science and Technique* 25 (2), 141–153."),
        "10.21122/2227-1031-2026-25-2-141-153",
    ),
    answer=recommendation.answer,
    batches=True,
    paper=Paper(
        shipped.paper(NAME),
        ledger.recompute,
        place=4,
        notebook=shipped.paper_notebook(NAME),
        parameters={
            "static_depth": ("well.static_depth", "18 m"),
            "filter_bore": ("well.filter_bore", "203 mm"),
            "element_diameter": ("element.diameter", "194 mm"),
            "intake_diameter": ("intake.diameter", "16.6 mm"),
            "suction_diameter": ("suction.diameter", "16.6 mm"),
            "suction_length": ("suction.length", "5 m"),
            "npsh_required": ("pump.npsh_required", "5 m"),
        },
    ),
    symbols={
        "filter_bore": eq.d_f,
        "element.diameter": eq.d_c,
        "pump_height": eq.H_s,
        "tank_height": eq.H_t,
        "air_pressure": eq.p_a,
        "vapour_pressure": eq.p_v,
        "density": basics.rho,
        "viscosity": friction.nu,
        "rib_height": friction.k,
        "filter_length": basics.l,
        "local_loss": basics.zeta,
    },
    # The example fails a check on purpose.
    starter=Starter(plainer={("suction", "diameter"): "32.6 mm"}, whole=["candidates"]),
)
