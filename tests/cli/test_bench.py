"""The command `bench`: timing, checking, limits, and resuming a run."""

import json
import subprocess
import time

import pytest

QUICK = "--repetitions 2 --min-time 0.005 --out out"


def statuses(program):
    return {(row["structure"], row["phase"]): row["status"] for row in program.rows()}


def test_each_phase_is_timed_counted_and_checked(geobound):
    run = geobound(f"bench stab --structure scan,default --n 1e3..1e4 --k 20 --threads 1,2 --runtime tbb {QUICK}")
    rows = geobound.rows()
    assert len(rows) == 2 * 2 * 2 * 3
    for row in rows:
        assert row["status"] == "ok"
        assert 0 < float(row["seconds_min"]) <= float(row["seconds"]) <= float(row["seconds_max"])
        assert 16 * int(row["n"]) <= int(row["bytes"]) < int(row["peak_bytes"])
        if row["phase"] != "build":
            assert int(row["checked"]) >= min(64, int(row["queries"]))
            assert 18 < float(row["counted_k"]) < 22
            assert (float(row["operations"]) == int(row["n"])) == (row["structure"] == "scan")
    assert run.stdout.count("\n  1 ") == 12
    assert " left" in run.stderr

    stored = json.loads((geobound.folder / "out/results.json").read_text())
    assert stored["format_version"] == 1
    assert all(stored["context"][key] for key in ["cpu", "compiler", "flags", "commit", "command"])
    medians = {record["run_name"]: record["real_time"] for record in stored["benchmarks"]
               if record.get("aggregate_name") == "median"}
    for row in rows:
        nanoseconds = 1e9 * float(row["seconds"]) / int(row["queries"] or 1)
        assert medians[f"{row['case']}/{row['phase']}"] == pytest.approx(nanoseconds)


@pytest.mark.parametrize("structure, phases, cause", [
    ("swaps", "build,report", "query"), ("swaps", "build", "query"), ("repeats", "report", "twice"),
    ("miscounts", "build,report,count", "counted")])
def test_a_wrong_structure_is_marked_unranked_and_fails_the_run(faulty, structure, phases, cause):
    run = faulty(f"bench stab --structure {structure},scan --n 200 --phase {phases} {QUICK}", status=1)
    for row in faulty.rows():
        assert row["status"] == ("ok" if row["structure"] == "scan" else "wrong")
        assert (cause in row["note"]) == (row["status"] == "wrong")
    assert {line.split()[0] for line in run.stdout.splitlines() if structure in line} == {"-"}
    records = json.loads((faulty.folder / "out/results.json").read_text())["benchmarks"]
    assert {record["name"].split("/")[1] for record in records} == {"scan"}


def test_a_wrong_peer_is_shown_and_does_not_fail_the_run(faulty):
    assert "wrong" in faulty(f"bench stab --structure peer-swaps --n 200 {QUICK}").stdout
    assert set(statuses(faulty).values()) == {"wrong"}


def test_crashes_time_outs_and_overruns_are_recorded_and_the_rest_goes_on(faulty):
    faulty("bench stab --structure crashes,hangs,hogs,leaf-lists,scan --workload nested --n 5000 --time-limit 3 "
           f"--memory-limit 64MB {QUICK}")
    found = statuses(faulty)
    assert [found["crashes", phase] for phase in ["build", "report", "count"]] == ["ok", "ok", "crashed"]
    assert [found[name, "report"] for name in ["hangs", "hogs", "leaf-lists", "scan"]] == [
        "timeout", "memory", "memory", "ok"]


def test_a_killed_run_resumes_without_repeating_finished_cases(faulty):
    command = f"bench stab --structure scan,hangs,default --n 100 {QUICK}"
    with subprocess.Popen([faulty.path, *command.split()], cwd=faulty.folder, stderr=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 60
            while not ((faulty.folder / "out/results.csv").exists() and faulty.rows()):
                assert time.monotonic() < deadline
                time.sleep(0.02)
            assert "another run" in faulty(command, status=2).stderr
        finally:
            process.kill()
    before = faulty.rows()
    records = json.loads((faulty.folder / "out/results.json").read_text())["benchmarks"]
    assert "resuming: 1 of 3" in faulty(command + " --time-limit 2").stderr
    assert faulty.rows()[:3] == before
    assert json.loads((faulty.folder / "out/results.json").read_text())["benchmarks"][:len(records)] == records
    assert statuses(faulty)["window-list", "count"] == "ok"


def test_a_higher_limit_retries_what_ran_into_the_old_one(geobound):
    command = f"bench stab --structure leaf-lists --workload nested --n 1000 --phase build {QUICK}"
    geobound(command + " --memory-limit 5MB")
    assert [row["status"] for row in geobound.rows()] == ["memory"]
    geobound(command)
    assert [row["status"] for row in geobound.rows()] == ["ok"]


def test_a_folder_of_another_campaign_or_input_is_left_alone(geobound):
    geobound.write("a,b.txt", "0 1\n")
    geobound.write("q.txt", "0\n5\n")
    command = f"bench stab --structure scan --input a,b.txt --queries q.txt {QUICK}"
    geobound(command)
    before = geobound.rows()
    assert [(row["workload"], row["k"], row["checked"]) for row in before][1] == ("a,b.txt+q.txt", "0.5", "2")
    assert "different campaign" in geobound(f"bench range --n 10 {QUICK}", status=2).stderr
    geobound.write("q.txt", "0\n6\n")
    assert "different campaign" in geobound(command, status=2).stderr
    assert geobound.rows() == before


def test_bad_input_is_refused_before_anything_is_written(geobound):
    geobound.write("in.txt", "0 1\n3 2\n")
    assert "in.txt:2: " in geobound(f"bench overlap --input in.txt --queries in.txt {QUICK}", status=2).stderr
    assert not (geobound.folder / "out").exists()
