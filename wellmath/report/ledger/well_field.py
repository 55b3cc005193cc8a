from wellmath.hydraulics.ring import Ring, solve_ring
from wellmath.report.ledger.rows import Ours
from wellmath.studies.well_field import field_of
from wellmath.studies.well_field.inputs import WellField
from wellmath.studies.well_field.solution import Results


def recompute(inputs: WellField, results: Results, printed: dict[str, float]) -> Ours:
    ring = Ring.of(field_of(inputs))
    if ring is None:
        raise ValueError("the field is not a single ring")
    split = solve_ring(ring).split
    return {"dividing_node": float(ring.nodes[split.node]), "flow_right": split.flow_right()}
