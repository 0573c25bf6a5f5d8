"""Our Word and Excel files, opened in LibreOffice. CI sets GUARDBAND_REQUIRE_OFFICE, so that it is never skipped."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

import guardband
from laboratory import write
from printed_text import squeezed, text_of

RESULTS = "sample,parameter,result,uncertainty,unit,limit\nW-1,Żelazo,260.0,30,µg/l,200\nW-2,=1+1,0.10,0.02,mg/l,0.5\n"


@pytest.mark.skipif(
    not (shutil.which("soffice") or os.environ.get("GUARDBAND_REQUIRE_OFFICE")), reason="LibreOffice is not on PATH"
)
def test_both_open_and_show_the_figures_as_they_were_typed():
    evaluation, names = guardband.evaluate(write("r.csv", RESULTS), policy="zpd-3", lang="en"), ("a.docx", "b.xlsx")
    for name in names:
        evaluation.save(name)
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", *names], check=True, timeout=300)
    for name in ("a.pdf", "b.pdf"):
        shown = squeezed(text_of(name))
        assert all(squeezed(text) in shown for text in ("Żelazo", "260.0", "0.10", "=1+1", "does not conform")), name
