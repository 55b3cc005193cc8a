"""Our value of each number printed in the energy-audit paper, for the comparison with the paper."""

from wellmath import units
from wellmath.equations import energy_audit as eq
from wellmath.report.ledger.rows import Ours, carried
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Results
from wellmath.text import Amount


def recompute(audit: EnergyAudit, results: Results, printed: dict[str, float]) -> Ours:
    """Return our value of each `printed` number, under the same key.

    The paper's example regenerates the first well, and replaces the line of the second.
    """
    regenerated_well, well_on_line = audit.wells
    measures = {measure.kind: measure for measure in results.measures}
    by_regeneration = measures["regeneration"].wells[regenerated_well.name]
    by_replacement = measures["replacement"].wells[well_on_line.name]
    (pipe,) = results.pipes.values()

    def electric_saving(hydraulic: float) -> float:
        return eq.ELECTRIC_SAVING(dP_w=hydraulic, eta_p=well_on_line.efficiency, eta_m=well_on_line.motor_efficiency)

    printed_power = printed["regeneration_electric"] + printed["replacement_electric"]
    printed_energy = eq.ENERGY_SAVING(dP_e=printed_power, t=printed["hours"])
    implied_tariff = printed["money"] / units.from_si(printed_energy, "kWh")
    return {
        "head_saved": measures["regeneration"].head_saved,
        "regeneration_hydraulic": by_regeneration.hydraulic_power,
        "regeneration_electric": by_regeneration.electric_power,
        "theoretical_loss": pipe.theoretical,
        "replacement_hydraulic": by_replacement.hydraulic_power,
        "replacement_electric": carried(
            by_replacement.electric_power, electric_saving, printed["replacement_hydraulic"]
        ),
        "hours": None,
        "money": results.money,
        "tariff": Amount(implied_tariff, "", 4),
    }
