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
    """With EPANET's code."""


class Project:
    def __init__(self) -> None:
        # Straight from the library, since the binding's own call imports numpy, which is most of a short run.
        handle = ctypes.c_void_p()
        LIBRARY.EN_createproject(ctypes.byref(handle))
        self.handle = handle.value

    def call(self, name: str, *arguments: Any) -> Any:
        code, *values = getattr(epanet, f"EN_{name}")(self.handle, *arguments)
        if code > FIRST_ERROR:
            raise Refused(code)
        return values[0] if len(values) == 1 else values

    def indices(self, kind: int) -> range:
        return range(1, self.call("getcount", kind) + 1)

    def balances(self) -> bool:
        own = self.call("getoption", ACCURACY)
        self.call("setoption", TRIALS, MANY_TRIALS)
        self.call("openH")
        # Rounding may keep the fine accuracy out of reach; its many trials still settle the slowest pipes.
        for wanted, enough in ((FINE_ACCURACY, min(own, FAIR_ACCURACY)), (own, own)):
            self.call("setoption", ACCURACY, wanted)
            self.call("initH", FRESH_START)
            code = epanet.EN_runH(self.handle)[0]
            if code < FIRST_ERROR and self.relative_error() <= max(wanted, enough):
                return True
        if code > FIRST_ERROR:
            raise Refused(code)
        return False

    def relative_error(self) -> float:
        """The binding's own call fails."""
        error = ctypes.c_double()
        LIBRARY.EN_getstatistic(ctypes.c_void_p(self.handle), RELATIVE_ERROR, ctypes.byref(error))
        return error.value

    def node(self, at: int) -> dict[str, Any]:
        unplaced, *place = epanet.EN_getcoord(self.handle, at)
        found = {key: self.call("getnodevalue", at, code) for key, code in NODE_VALUES.items()}
        found |= {"name": self.call("getnodeid", at), "kind": self.call("getnodetype", at)}
        return found | {"place": None if unplaced else place, "tag": self.call("gettag", NODES, at)}

    def link(self, at: int) -> dict[str, Any]:
        found = {key: self.call("getlinkvalue", at, code) for key, code in LINK_VALUES.items()}
        found |= {"name": self.call("getlinkid", at), "kind": self.call("getlinktype", at)}
        return found | {"ends": self.call("getlinknodes", at)}

    def curve(self, at: int) -> list[list[float]]:
        return [self.call("getcurvevalue", at, point + 1) for point in range(self.call("getcurvelen", at))]

    def state(self) -> dict[str, Any]:
        self.call("open", "model.inp", "report.txt", "")
        return {
            "balanced": self.balances(),
            "unit": self.call("getflowunits"),
            "pressure_driven": self.call("getdemandmodel")[0],
            "nodes": [self.node(at) for at in self.indices(NODES)],
            "links": [self.link(at) for at in self.indices(LINKS)],
            "curves": [self.curve(at) for at in self.indices(CURVES)],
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
