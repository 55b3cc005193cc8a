import shutil
import subprocess

import pytest

# Drawing one would be half the time of saving an ODS.
NO_THUMBNAILS = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Office.Common/Save/Document">'
    '<prop oor:name="GenerateThumbnail"><value>false</value></prop></item></oor:items>'
)


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Saves workbooks as another format, in a folder."""
    settings = tmp_path_factory.mktemp("profile")
    (settings / "user").mkdir()
    (settings / "user" / "registrymodifications.xcu").write_text(NO_THUMBNAILS, "utf-8")
    profile = f"-env:UserInstallation={settings.as_uri()}"

    def convert(files, suffix, folder):
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is not installed")
        subprocess.run(
            ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, *files], check=True
        )

    return convert
