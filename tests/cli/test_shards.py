"""Splitting a campaign into shards, and merging them again."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SUITE = """
    repetitions = 1
    min-time = 0.001
    [[bench]]
    problem = "stab"
    structure = ["scan", "default", "interval-tree", "segment-tree"]
    n = 300
    [claims]
    ids = "segment-sweep"
    sizes = "quick"
"""


@pytest.fixture
def shards(geobound):
    geobound.write("s.toml", SUITE)
    for number in (1, 2, 3):
        geobound(f"run s.toml --shard {number}/3 --out s{number}")
    return geobound


def counts(program, folder):
    return [(row["case"], row["phase"], row["status"], row["operations"], row["bytes"])
            for row in program.rows(f"{folder}/results.csv")]


def edit_summary(path, change):
    summary = json.loads(path.read_text())
    change(summary)
    path.write_text(json.dumps(summary))


def test_merged_shards_equal_the_whole_run(shards):
    shards("run s.toml --out whole")
    shards("merge s3 s1 s2 --out out")
    assert counts(shards, "out") == counts(shards, "whole")
    for name in ("claims.csv", "pictures.json"):
        assert (shards.folder / "out" / name).read_text() == (shards.folder / "whole" / name).read_text()
    merged, whole = (json.loads((shards.folder / name / "results.json").read_text()) for name in ("out", "whole"))
    assert merged["campaign"] == whole["campaign"]
    assert [record["name"] for record in merged["benchmarks"]] == [record["name"] for record in whole["benchmarks"]]


def test_the_full_suite_splits_evenly_into_disjoint_shards(geobound):
    *whole, _ = geobound("run full --dry-run").stdout.splitlines()[1:]
    parts = [geobound(f"run full --dry-run --shard {number}/4").stdout.splitlines()[1:] for number in range(1, 5)]
    assert sorted(line.split(None, 3)[3] for part in parts for line in part[:-1]) == sorted(
        line.split(None, 3)[3] for line in whole)
    minutes = [int(part[-1].split()[4]) for part in parts]
    assert max(minutes) - min(minutes) <= 1 < min(minutes)


def test_merging_refuses_what_is_not_one_whole_campaign(shards):
    shards.write("other.toml", SUITE.replace("300", "301"))
    shards("run other.toml --shard 3/3 --out other")
    shards("run s.toml --shard 1/40 --out fortieth")
    shards("bench stab --structure scan --n 10 --min-time 0.001 --out plain")
    for name, change in [("short", lambda summary: summary["cases"].pop()),
                         ("rebuilt", lambda summary: summary["context"].update(commit="0"))]:
        shutil.copytree(shards.folder / "s3", shards.folder / name)
        edit_summary(shards.folder / name / "results.json", change)
    for folders, cause in [("s1 s3", "missing shards: 2/3"), ("s1 s2 s2 s3", "shard 2 is repeated"),
                           ("s1 s2 other", "another campaign"), ("s2 s3 fortieth", "another number of shards"),
                           ("s1 s2 short", "unfinished"), ("s1 s2 rebuilt", "'commit'"), ("plain", "no shard"),
                           ("s1 s2 nowhere", "nowhere")]:
        assert cause in shards(f"merge {folders} --out out", status=2).stderr
        assert not (shards.folder / "out").exists()
    before = counts(shards, "s1")
    for command in ("merge s1 s2 s3 --out s1", "run s.toml --shard 2/3 --out s1", "run s.toml --out s1"):
        assert "another part" in shards(command, status=2).stderr
    assert counts(shards, "s1") == before


@pytest.mark.parametrize("shard", ["0/2", "3/2", "1", "1/0", "a/b"])
def test_a_bad_shard_is_refused(geobound, shard):
    assert "--shard" in geobound(f"run quick --dry-run --shard {shard}", status=2).stderr


def test_a_curve_of_times_keeps_to_one_machine(shards):
    edit_summary(shards.folder / "s2/results.json", lambda summary: summary["context"].update(cpu="Other CPU"))
    shards("merge s1 s2 s3 --out out")
    machines = {row["case"]: row["machine"] for row in shards.rows()}
    points = shards.rows("out/claim_points.csv")
    assert len({machines[row["case"]] for row in points}) == 2
    assert len({machines[row["case"]] for row in points if row["seconds"]}) == 1


def test_times_of_different_machines_are_never_ranked_together(geobound):
    geobound.write("s.toml", SUITE.split("[claims]")[0])
    for number in (1, 2):
        geobound(f"run s.toml --shard {number}/2 --out s{number}")
    edit_summary(geobound.folder / "s2/results.json", lambda summary: summary["context"].update(cpu="Other CPU"))
    elsewhere = {row["structure"] for row in geobound.rows("s2/results.csv")}
    assert 0 < len(elsewhere) < 4
    for table in geobound("merge s1 s2 --out out").stdout.split("\n\n")[:6]:
        title, _, *rows = table.splitlines()
        assert {row.split()[1] in elsewhere for row in rows} == {"Other CPU" in title}
    geobound("report out")
    charts = [{row["structure"] for row in geobound.rows(path)}
              for path in (geobound.folder / "out/figures").glob("bars_*.csv")]
    assert len(charts) == 2 and elsewhere in charts


@pytest.mark.skipif(os.geteuid() != 0, reason="Slurm's daemons need root")
def test_slurm_runs_the_array_then_the_merge_and_the_report(geobound):
    geobound.write("my suite.toml", SUITE)
    out = "it's 100% $(out)"
    submit_and_wait = '"$0" "my suite.toml" 3 "$1" && while [ -n "$(squeue --noheader)" ]; do sleep 0.3; done'
    subprocess.run([ROOT / "tests/cluster/with-slurm", geobound.folder / "slurm", "sh", "-c", submit_and_wait,
                    ROOT / "scripts/geobound-slurm", out], cwd=geobound.folder, check=True, timeout=300,
                   env=os.environ | {"GEOBOUND": str(geobound.path)})
    assert {path.name for path in (geobound.folder / out / "logs").iterdir()} == {
        "shard-1.log", "shard-2.log", "shard-3.log", "merge.log"}
    assert {row["verdict"] for row in geobound.rows(f"{out}/merged/claims.csv")} == {"confirmed"}
    assert "segment-tree" in (geobound.folder / out / "merged/report.html").read_text()
