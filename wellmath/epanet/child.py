"""Run as a script in a scratch folder: EPANET reads model.inp and solves time zero, and the state goes to state.json.

It imports nothing of wellmath, so that it starts quickly. The numbers are in the model's own units.
"""

import ctypes
import json
from pathlib import Path
from typing import Any

import epanet

# The toolkit's codes, from epanet2_enums.h.
NODE_VALUES = {"elevation": 0, "demand": 9, "head": 10, "lowest": 20, "highest": 21, "overflows": 26}
NODE_VALUES |= {"emitter": 3, "leak": 30}
LINK_VALUES = {"bore": 0, "length": 1, "roughness": 2, "minor": 3, "flow": 8, "setting": 12, "state": 16, "power": 18}
LINK_VALUES |= {"pump_curve": 19, "efficiency_curve": 20, "valve_curve": 24}
OPTIONS = {"law": 7, "efficiency": 8, "gravity": 12, "viscosity": 13}
NODES, LINKS, CURVES = 0, 2, 4
TRIALS, ACCURACY, RELATIVE_ERROR, FRESH_START = 0, 1, 1, 10
FIRST_ERROR = 100  # lower codes are warnings
# A model's own accuracy may be as loose as the check on the import.
FINE_ACCURACY, FAIR_ACCURACY, MANY_TRIALS = 1e-6, 1e-4, 200
LIBRARY = ctypes.CDLL(epanet.__file__)


class Refused(Exception):
    """The toolkit returned an error. The argument is its code."""


class Project:
    """One model in EPANET's toolkit."""

    def __init__(self) -> None:
        # Straight from the library, since the binding's own call imports numpy, which is most of a short run.
        handle = ctypes.c_void_p()
        LIBRARY.EN_createproject(ctypes.byref(handle))
        self.handle = handle.value

    def call(self, name: str, *arguments: Any) -> Any:
        """Call the toolkit's function EN_<name>, and return its value or values. An error raises Refused."""
        code, *values = getattr(epanet, f"EN_{name}")(self.handle, *arguments)
        if code > FIRST_ERROR:
            raise Refused(code)
        return values[0] if len(values) == 1 else values

    def indices(self, kind: int) -> range:
        return range(1, self.call("getcount", kind) + 1)

    def balances(self) -> bool:
        """Solve time zero, finely if possible and else to the model's own accuracy. Return whether it converged."""
        model_accuracy = self.call("getoption", ACCURACY)
        self.call("setoption", TRIALS, MANY_TRIALS)
        self.call("openH")
        # Rounding may keep the fine accuracy out of reach; its many trials still settle the slowest pipes.
        for wanted, enough in ((FINE_ACCURACY, min(model_accuracy, FAIR_ACCURACY)), (model_accuracy, model_accuracy)):
            self.call("setoption", ACCURACY, wanted)
            self.call("initH", FRESH_START)
            code = epanet.EN_runH(self.handle)[0]
            if code < FIRST_ERROR and self.relative_error() <= max(wanted, enough):
                return True
        if code > FIRST_ERROR:
            raise Refused(code)
        return False

    def relative_error(self) -> float:
        """Return the last solution's relative error, straight from the library, since the binding's call fails."""
        error = ctypes.c_double()
        LIBRARY.EN_getstatistic(ctypes.c_void_p(self.handle), RELATIVE_ERROR, ctypes.byref(error))
        return error.value

    def node(self, index: int) -> dict[str, Any]:
        has_no_place, *place = epanet.EN_getcoord(self.handle, index)
        values = {key: self.call("getnodevalue", index, code) for key, code in NODE_VALUES.items()}
        values |= {"name": self.call("getnodeid", index), "kind": self.call("getnodetype", index)}
        return values | {"place": None if has_no_place else place, "tag": self.call("gettag", NODES, index)}

    def link(self, index: int) -> dict[str, Any]:
        values = {key: self.call("getlinkvalue", index, code) for key, code in LINK_VALUES.items()}
        values |= {"name": self.call("getlinkid", index), "kind": self.call("getlinktype", index)}
        return values | {"ends": self.call("getlinknodes", index)}

    def curve(self, index: int) -> list[list[float]]:
        return [self.call("getcurvevalue", index, point + 1) for point in range(self.call("getcurvelen", index))]

    def state(self) -> dict[str, Any]:
        """Open and solve model.inp, and return its options, nodes, links and curves as plain values."""
        self.call("open", "model.inp", "report.txt", "")
        return {
            "balanced": self.balances(),
            "unit": self.call("getflowunits"),
            "pressure_driven": self.call("getdemandmodel")[0],
            "nodes": [self.node(index) for index in self.indices(NODES)],
            "links": [self.link(index) for index in self.indices(LINKS)],
            "curves": [self.curve(index) for index in self.indices(CURVES)],
            **{key: self.call("getoption", code) for key, code in OPTIONS.items()},
        }


if __name__ == "__main__":
    project = Project()
    try:
        state = project.state()
    except Refused as refusal:
        state = {"error": epanet.EN_geterror(refusal.args[0])[1]}
    epanet.EN_close(project.handle)  # which flushes the report
    Path("state.json").write_text(json.dumps(state), "ascii")
