import shutil
from functools import partial

import pytest

from tests.files.office import save_as


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Saves workbooks as another format, in a folder."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    return partial(save_as, profile=tmp_path_factory.mktemp("office") / "profile")
