"""Saving workbooks with LibreOffice."""

import os
import subprocess

# Drawing one would be half the time of saving an ODS.
NO_THUMBNAILS = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Office.Common/Save/Document">'
    '<prop oor:name="GenerateThumbnail"><value>false</value></prop></item></oor:items>'
)
# A fifth of the rest would go to glibc's tidying of small blocks.
QUICK_MEMORY = {"GLIBC_TUNABLES": "glibc.malloc.mxfast=0:glibc.malloc.tcache_count=30000"}


def save_as(files, suffix, folder, profile):
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        (profile / "user" / "registrymodifications.xcu").write_text(NO_THUMBNAILS, "utf-8")
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", suffix]
    subprocess.run([*command, "--outdir", folder, *files], check=True, env=os.environ | QUICK_MEMORY)
