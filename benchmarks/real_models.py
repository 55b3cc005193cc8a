"""Published EPANET models, imported as they are: python -m benchmarks.real_models FOLDER."""

import sys
from pathlib import Path

from wellmath.epanet import conversion
from wellmath.errors import WellmathError
from wellmath.files import saving

KWB = ("Example1.inp", "Example2.inp")
OTHERS = ("BIWS.inp", "CTOWN.INP", "MICROPOLIS_v1.inp", "Net3.inp", "PA2.INP", "ky3.inp", "ky4.inp", "van_zyl.inp")
TOLERANCE = 0.005


def _finding(model: Path) -> tuple[str, bool]:
    try:
        imported = conversion.imported(model)
        saving.faithful_files(imported.data, Path("field.yaml"))
    except WellmathError as error:
        return f"{model.name} is refused: {error}", False
    inputs = imported.data["inputs"]
    wells = len(inputs.get("wells", []))
    pipes = len(inputs.get("pipes", []))
    frozen = "parts" if "warnings" in inputs else "nothing"
    words = f"{model.name}: wells {wells}, pipes {pipes}, {frozen} frozen; largest gap to EPANET {imported.gap:.3%}"
    return words, imported.gap < TOLERANCE


def findings(folder: Path) -> dict[str, bool]:
    """Return a sentence about each model in `folder`/models, with whether its flows agree with EPANET's."""
    return dict(_finding(folder / "models" / name) for name in (*KWB, *OTHERS))


if __name__ == "__main__":
    results = findings(Path(sys.argv[1]))
    print(*(f"{'ok  ' if holds else 'FAIL'}  {words}" for words, holds in results.items()), sep="\n")
    raise SystemExit(not all(results.values()))
