"""How our value of each number printed in the energy-audit paper is found."""

from wellmath import units
from wellmath.equations import energy_audit as eq
from wellmath.report.ledger.rows import Ours, carried
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.solution import Results
from wellmath.text import Amount


def recompute(audit: EnergyAudit, results: Results, printed: dict[str, float]) -> Ours:
    first, second = audit.wells
    measures = {measure.kind: measure for measure in results.measures}
    regenerated = measures["regeneration"].wells[first.name]
    replaced = measures["replacement"].wells[second.name]
    (pipe,) = results.pipes.values()
    drive = {"eta_p": second.efficiency, "eta_m": second.motor_efficiency}
    printed_power = printed["regeneration_electric"] + printed["replacement_electric"]
    printed_energy = eq.ENERGY_SAVING(dP_e=printed_power, t=printed["hours"])
    return {
        "head_saved": measures["regeneration"].head_saved,
        "regeneration_hydraulic": regenerated.hydraulic_power,
        "regeneration_electric": regenerated.electric_power,
        "theoretical_loss": pipe.theoretical,
        "replacement_hydraulic": replaced.hydraulic_power,
        "replacement_electric": carried(
            replaced.electric_power,
            lambda power: eq.ELECTRIC_SAVING(dP_w=power, **drive),
            printed["replacement_hydraulic"],
        ),
        "hours": None,
        "money": results.money,
        "tariff": Amount(printed["money"] / units.from_si(printed_energy, "kWh"), "", 4),
    }
