"""A misspelt friction law or boundary is refused with the valid names."""

from dataclasses import replace

import pytest

from wellmath import InputError
from wellmath.hydraulics.aquifer import Aquifer
from wellmath.hydraulics.pipes import Pipe, Segment


@pytest.mark.parametrize("law", ["darcy", "pvc", "Steel", "hazen-williams", "", None])
def test_an_unknown_law(law):
    with pytest.raises(InputError, match=f"'{law}'.*steel.*plastic.*hazen_williams, roughness"):
        Segment(100.0, 0.1, law, 120.0)
    with pytest.raises(InputError):
        replace(Segment(100.0, 0.1, "steel"), law=law)


def test_hazen_williams_by_its_name():
    """The Hazen-Williams formula in SI."""
    loss = Pipe((Segment(100.0, 0.1, "hazen_williams", 120.0),)).loss(0.01)
    assert loss == pytest.approx(100 * 10.667 * (0.01 / 120) ** 1.852 / 0.1**4.871)


def test_an_unknown_boundary():
    with pytest.raises(InputError, match=r"'lake'.*barrier, river"):
        Aquifer(0.01, 1e-4, boundary="lake")
