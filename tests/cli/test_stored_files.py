"""Files that a released version wrote must keep opening."""

import shutil
from pathlib import Path

import pytest

RELEASES = sorted((Path(__file__).parents[1] / "stored").iterdir())


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_stored_results_get_their_report_and_their_suite_plans_the_same_cases(geobound, release):
    shutil.copytree(release, geobound.folder / "old")
    geobound("report old")
    page = (geobound.folder / "old/report.html").read_text()
    assert all(row["structure"] in page for row in geobound.rows("old/results.csv"))
    geobound("run old/suite.toml --out out")
    old, new = ([(row["case"], row["phase"]) for row in geobound.rows(f"{name}/results.csv")]
                for name in ("old", "out"))
    assert old == new
