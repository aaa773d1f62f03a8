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


def test_a_claim_that_has_moved_to_another_structure_still_merges_and_compares(geobound):
    """Release 0.1 measured hull-size on `incremental`. Renaming the structure gives the files that it wrote."""
    geobound.write("s.toml", '[claims]\nids = "hull-size"\nsizes = "quick"\n')
    geobound("run s.toml --shard 1/1 --out shard")
    geobound("merge shard --out new")
    stored = geobound.folder / "shard/results.json"
    stored.write_text(stored.read_text().replace("plain-incremental", "incremental"))
    geobound("merge shard --out old")
    assert {(row["structure"], row["verdict"]) for row in geobound.rows("old/claims.csv")} == {
        ("incremental", "confirmed")}
    geobound("compare old new")

    table = geobound.folder / "new/results.csv"
    table.write_text(table.read_text().replace(",ok,", ",timeout,", 1))
    assert "REGRESSED" in geobound("compare old new", status=1).stdout
