"""The command `compare`, which is the regression gate."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parents[2]
SUITE = """
    repetitions = 3
    min-time = 0.001
    [[bench]]
    problem = "range"
    structure = "kd-tree"
    n = 500
"""
CLAIM = '[claims]\nids = "segment-tree-linear"\nsizes = "quick"\n'


@pytest.fixture
def twins(geobound):
    geobound.write("s.toml", SUITE + CLAIM)
    geobound("run s.toml --shard 1/1 --out shard")  # A shard draws no report, which saves time.
    geobound("merge shard --out old")
    shutil.copytree(geobound.folder / "old", geobound.folder / "new")
    return geobound


def edit(program, name, position, **changes):
    """Copies a table from old/ to new/, with the row at `position` changed, or removed if there are no changes.

    A change that is a string replaces the cell, and a number multiplies it."""
    rows = program.rows(f"old/{name}")
    with open(program.folder / "new" / name, "w", newline="") as file:
        table = csv.DictWriter(file, list(rows[0]))
        table.writeheader()
        for column, change in changes.items():
            rows[position][column] = change if isinstance(change, str) else change * float(rows[position][column])
        table.writerows(row for i, row in enumerate(rows) if changes or i != position)


def injected(faulty, name, injection):
    faulty.write(name, f'#!/bin/sh\nGEOBOUND_INJECT="{injection}" exec "{faulty.path}" "$@"\n')
    (faulty.folder / name).chmod(0o755)


def regressions(run):
    return [tuple(line.split()[1:3]) for line in run.stdout.splitlines() if line.split()[0] == "REGRESSED"]


def test_folders_fail_on_counts_statuses_and_verdicts_but_not_on_times(twins):
    subject = twins.rows("old/results.csv")[1]["case"] + "/report"
    for changes, measure in [(dict(operations=1.03), "operations"), (dict(bytes=1.03), "bytes"),
                             (dict(operations=""), "operations"), (dict(status="wrong"), "status"),
                             (dict(status="timeout"), "status"), ({}, "status"), (dict(operations=1.01), None),
                             (dict(operations=0.5), None), (dict(seconds=50), None)]:
        edit(twins, "results.csv", 1, **changes)
        run = twins("compare old new", status=1 if measure else 0)
        assert regressions(run)[:1] == ([(measure, subject)] if measure else [])
    assert "+4900.0%" in run.stdout
    edit(twins, "results.csv", 1, seconds=50, spread=0.0)
    assert regressions(twins("compare old new --stored-times", status=1)) == [("time", subject)]
    edit(twins, "results.csv", 1, operations=1.03)
    twins("compare old new --tolerance 4%")
    edit(twins, "results.csv", 1, operations=1)
    for changes in (dict(verdict="inconclusive"), dict(verdict="confirmed"), {}):
        edit(twins, "claims.csv", 0, **changes)
        assert regressions(twins("compare old new", status=1)) == [("verdict", "segment-tree-linear")]
        twins("compare new old")


def test_what_cannot_be_compared_is_an_error(twins):
    twins("bench stab --structure scan --n 10 --min-time 0.001 --out other")
    for arguments, cause in [("old other", "no case in common"), ("old nowhere", "nowhere: is neither"),
                             ("old new --instructions", "two programs"), ("old new --update", "holds a run"),
                             ("old /bin/true", "did not run the suite"), ("old new --tolerance x", "--tolerance")]:
        assert cause in twins(f"compare {arguments}", status=2).stderr
    edit(twins, "results.csv", 1, operations="nan")
    assert "new/results.csv:3: 'nan'" in twins("compare old new", status=2).stderr
    edit(twins, "results.csv", 1, operations=1)
    summary = twins.folder / "new/results.json"
    summary.write_text(summary.read_text().replace('"cpu":"', '"cpu":"other '))
    assert "another machine" in twins("compare old new").stdout
    assert "one type of machine" in twins("compare old new --stored-times", status=2).stderr


def test_names_stay_text_in_markdown_and_junit(twins):
    name = '<b>|`x`&"\x01[a](b)'
    edit(twins, "results.csv", 1, case=name, status="wrong")
    twins("compare old new --markdown out.md --junit out.xml", status=1)
    suite = ElementTree.parse(twins.folder / "out.xml").find("testsuite")
    failed = [check.get("name") for check in suite if check.find("failure") is not None]
    assert name.replace("\x01", "?") + "/report" in failed
    assert (int(suite.get("tests")), int(suite.get("failures"))) == (len(suite), len(failed))
    text = (twins.folder / "out.md").read_text()
    assert "FAILED" in text and not any(markup in text for markup in ("<b>", "`", "[a]"))
    assert {line.count("|") for line in text.splitlines() if line.startswith("|")} == {7}


def test_a_baseline_holds_on_any_instruction_set_and_catches_three_percent(faulty):
    faulty.write("s.toml", SUITE.replace('"kd-tree"', '["default", "peer"]'))
    faulty.write("portable", f'#!/bin/sh\nexec "{faulty.path}" --simd SSE4 "$@"\n')
    (faulty.folder / "portable").chmod(0o755)
    faulty("compare --suite s.toml --update base", faulty.path)
    assert {row["case"].split("/")[1] for row in faulty.rows("base/results.csv")} == {"slab-tree"}
    faulty("compare --suite s.toml --tolerance 0 base portable")
    injected(faulty, "busier", "operations 0.03 range report")
    [(measure, subject)] = regressions(faulty("compare --suite s.toml base busier", status=1))
    assert measure == "operations" and subject.endswith("/report")


def test_two_programs_take_turns_and_a_gross_slow_down_is_confirmed(faulty):
    faulty.write("s.toml", SUITE)
    injected(faulty, "old", "time 0 range count")
    injected(faulty, "new", "time 30 range count")
    run = faulty("compare old new --suite s.toml --rounds 12 --min-effect 400", status=1)
    [(measure, subject)] = regressions(run)
    assert measure == "time" and subject.endswith("/count") and ", confirmed: " in run.stdout


def test_callgrind_finds_more_instructions_for_the_same_operations(geobound, faulty):
    geobound.write("s.toml", SUITE.replace("n = 500", 'n = 500\nphase = ["build", "count"]'))
    injected(faulty, "old", "time 0 range count")
    injected(faulty, "new", "time 1 range count")
    options = "--suite s.toml --instructions --no-time --junit out.xml"
    geobound(f"compare {options}", geobound.path, geobound.path)
    assert (geobound.folder / "out.xml").read_text().count('classname="instructions"') == 2
    [(measure, subject)] = regressions(geobound(f"compare old new {options}", status=1))
    assert measure == "instructions" and subject.endswith("/count")


def test_the_script_builds_and_compares_two_revisions(faulty):
    def git(*arguments):
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@localhost", *arguments], check=True,
                       cwd=faulty.folder, capture_output=True)

    faulty.write("s.toml", SUITE)
    faulty.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.25)\nproject(stand_in NONE)\n"
                 "add_custom_target(geobound COMMAND cp ${PROJECT_SOURCE_DIR}/program geobound)\n")
    git("init")
    for share in (0, 0.1):
        injected(faulty, "program", f"operations {share} range build")
        git("add", ".")
        git("commit", "-m", str(share))
    for revisions, status in [("HEAD~ HEAD", 1), ("HEAD HEAD~", 0), ("HEAD nowhere", 2)]:
        command = [ROOT / "scripts/compare-revisions", *revisions.split(), "--suite", "s.toml", "--no-time"]
        assert subprocess.run(command, cwd=faulty.folder).returncode == status


def test_google_benchmarks_compare_reads_our_results(twins):
    summary = json.loads((twins.folder / "new/results.json").read_text())
    for record in summary["benchmarks"]:
        record["real_time"] *= 2
    twins.write("new/results.json", json.dumps(summary))
    subprocess.run(["/usr/bin/python3", "/usr/share/benchmark/compare.py", "--dump_to_json", "diff.json", "benchmarks",
                    "old/results.json", "new/results.json"], cwd=twins.folder, check=True, capture_output=True,
                   env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"})
    changes = {entry["name"]: entry["measurements"] for entry in json.loads((twins.folder / "diff.json").read_text())}
    for row in twins.rows("old/results.csv"):
        assert [change["time"] for change in changes[f"{row['case']}/{row['phase']}"]][0] == pytest.approx(1)


def test_history_chains_counts_across_machines_but_not_times(twins):
    edit(twins, "results.csv", 1, operations=1.5, seconds=2)
    shutil.copytree(twins.folder / "new", twins.folder / "<i>")
    summary = twins.folder / "<i>/results.json"
    summary.write_text(summary.read_text().replace('"cpu":"', '"cpu":"other '))
    twins("history old new <i> --out out")
    lines = {}
    for row in twins.rows("out/figures/history_range.csv"):
        lines.setdefault((row["phase"], row["measure"]), []).append(round(float(row["relative"]), 6))
    assert (lines["report", "operations"], lines["report", "time"]) == ([1, 1.5, 1.5], [1, 2, 1])
    assert "&lt;i&gt;" in (twins.folder / "out/history.html").read_text()
