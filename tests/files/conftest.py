import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Saves workbooks as another format, in a folder."""
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def convert(files, suffix, folder):
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is not installed")
        subprocess.run(
            ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, *files], check=True
        )

    return convert
