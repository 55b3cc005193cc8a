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
        found = conversion.imported(model)
        saving.faithful_files(found.data, Path("field.yaml"))
    except WellmathError as error:
        return f"{model.name} is refused: {error}", False
    wells, pipes = (len(found.data["inputs"].get(key, [])) for key in ("wells", "pipes"))
    frozen = "parts" if "warnings" in found.data["inputs"] else "nothing"
    words = f"{model.name}: wells {wells}, pipes {pipes}, {frozen} frozen; largest gap to EPANET {found.gap:.3%}"
    return words, found.gap < TOLERANCE


def findings(folder: Path) -> dict[str, bool]:
    """`folder` holds models/. A gap is a share of the largest flow."""
    return dict(_finding(folder / "models" / name) for name in (*KWB, *OTHERS))


if __name__ == "__main__":
    results = findings(Path(sys.argv[1]))
    print(*(f"{'ok  ' if holds else 'FAIL'}  {words}" for words, holds in results.items()), sep="\n")
    raise SystemExit(not all(results.values()))
