"""Programs in other languages as entries in a race."""

import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCAN = Path(__file__).with_name("outside_scan.py")
LIGHT = "--repetitions 1 --min-time 0.001 --oracle-tests 1e4 --counted-operations 1e3 --out out"
TOP = "repetitions = 1\nmin-time = 0.001\noracle-tests = 1e4\ncounted-operations = 1e3\n"
# Answers any problem by running `geobound solve`. Its second argument, if any, is a Python expression that edits them.
SOLVER = """import subprocess, sys
for verb, *words in (line.split() for line in sys.stdin):
    if verb == "load":
        problem, folder = words[0], words[3]
    elif verb == "answers":
        run = subprocess.run([sys.argv[1], "solve", problem, "--threads=1", f"--input={folder}/input.txt"]
                             + [f"--queries={folder}/queries.txt"] * (queries > 0) + ["--count"] * counting,
                             capture_output=True, text=True, check=True)
        lines = [line for line in run.stdout.splitlines() if not line.startswith("dimension")][:queries or None]
        print(*eval((sys.argv[2:] or ["lines"])[0]), sep="\\n")
    else:
        queries, counting = int(words[1]), verb == "count"
    print("ok", flush=True)
"""


@pytest.fixture(autouse=True)
def without_reports(monkeypatch):
    monkeypatch.setenv("GEOBOUND_PYTHON", "true")


@pytest.fixture
def stab(geobound):
    """The start of a `bench` command on small files."""
    geobound.write("i.txt", "".join(f"{i} {i + 3}\n" for i in range(50)))
    geobound.write("q.txt", "".join(f"{i / 2}\n" for i in range(120)))
    return f"bench stab --input i.txt --queries q.txt --structure mine {LIGHT} --program mine"


def scan(geobound, mode):
    """The command of the test program. Its last argument marks its processes."""
    return [sys.executable, "-S", str(SCAN), mode, f"mark:{geobound.folder}"]


def strays(geobound):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if f"mark:{geobound.folder}".encode() in (process / "cmdline").read_bytes():
                found.append(process.name)
        except OSError:
            pass
    return found


def program_table(command, more=""):
    return f'{TOP}[[program]]\nname = "mine"\nproblem = "stab"\ncommand = {json.dumps(command)}\n{more}\n'


def test_a_program_is_checked_and_ranked_without_its_input_or_invented_counts(geobound, stab):
    run = geobound(stab, "--structure=default", "--", *scan(geobound, "slow-input"))
    rows = [row for row in geobound.rows() if row["structure"] == "mine"]
    assert [row["phase"] for row in rows] == ["build", "report", "count"]
    for row in rows:
        assert (row["status"], row["kind"], row["operations"], row["bytes"]) == ("ok", "peer", "", "")
        assert 0 < float(row["seconds"]) < 0.3 and int(row["checked"]) > 0 and int(row["peak_bytes"]) > 1e6
    assert len(re.findall(r"^  [12] +mine +peer", run.stdout, re.MULTILINE)) == 3


@pytest.mark.parametrize("mode, status, note", [
    ("hang", "timeout", "time limit"),
    ("crash", "crashed", "Segmentation fault: about to  crash"),
    ("exit", "crashed", "no reply to report: exit status 0"),
    ("close", "crashed", "closed its standard output"),
    ("nonsense", "crashed", "is neither 'ok' nor 'skip'"),
    ("endless", "crashed", "is too long"),
    ("words", "crashed", "'x' is not a number"),
    ("short", "crashed", "63 lines for 64 queries"),
    ("long", "crashed", "more than 64 lines"),
    ("wrong", "wrong", "id 50 is no answer"),
    ("negative", "wrong", "-1 is no id"),
    ("flood", "timeout", "time limit"),
    ("noisy", "ok", ""),
    ("hog", "memory", "over the memory limit"),
    ("children", "ok", ""),
    ("children-exit", "crashed", "exit status 0"),
    ("children-hang", "timeout", "time limit"),
])
def test_misbehaviour_is_a_status_and_leaves_no_process(geobound, stab, mode, status, note):
    limit = "1" if status == "timeout" else "60"
    geobound(stab, "--time-limit", limit, "--memory-limit", "100MB", "--phase", "build", "--", *scan(geobound, mode))
    (row,) = geobound.rows()
    assert row["status"] == status and note in row["note"]
    assert (row["seconds"] != "") == (status == "ok")
    assert strays(geobound) == []


def test_killing_geobound_leaves_no_process(geobound, stab):
    command = [geobound.path, *stab.split(), "--", *scan(geobound, "children-hang")]
    deadline = time.monotonic() + 30
    with subprocess.Popen(command, cwd=geobound.folder, stderr=subprocess.DEVNULL) as process:
        while not (geobound.folder / "started").exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        process.kill()
    while strays(geobound):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert (geobound.folder / "started").exists()


def test_a_phase_can_be_skipped(geobound, stab):
    geobound(stab, "--", *scan(geobound, "no-count"))
    assert [row["status"] for row in geobound.rows()] == ["ok", "ok", "skipped"]


def test_the_arguments_reach_the_program_as_they_are(geobound, stab):
    words = ["$(touch x)", "a b", "[1,2]", "", "--out", "--", "*"]
    geobound(stab, "--", sys.executable, "-c", "import sys; sys.exit(repr(sys.argv[1:]))", *words)
    assert geobound.rows()[0]["note"].endswith(repr(words)) and not (geobound.folder / "x").exists()


@pytest.mark.parametrize("arguments, cause", [
    (["--program", "mine"], "end the line with --"),
    (["--program", "mine", "--", "python3 a.py"], "no shell is used"),
    (["--program", "mine", "--", "./gone"], "not an executable file"),
    (["--program", "scan", "--", "true"], "already has a structure 'scan'"),
    (["--program", "peer", "--", "true"], "selects structures"),
    (["--program", "a/b", "--", "true"], "is not a name"),
])
def test_a_bad_entry_is_refused(geobound, arguments, cause):
    assert cause in geobound("bench stab --out out", *arguments, status=2).stderr


@pytest.mark.parametrize("problem, phases, edit, status", [
    ("segment-pairs", "solve,count", "lines", "ok"),
    ("stab-dynamic", "solve,count", "lines", "ok"),
    ("hull", "solve", "lines", "ok"),
    ("union-area", "solve", "[float(lines[0]) * (1 + 1e-14)]", "ok"),
    ("union-area", "solve", "[float(lines[0]) * (1 + 1e-9)]", "wrong"),
    ("hull", "solve", "lines[:-1]", "wrong"),
    ("rect-pairs", "solve", "lines + ['0 1']", "wrong"),
])
def test_one_shot_answers_are_checked(geobound, problem, phases, edit, status):
    geobound(f"bench {problem} --n 60 --phase {phases} --structure mine {LIGHT} --program mine --",
             sys.executable, "-c", SOLVER, geobound.path, edit)
    assert [row["status"] for row in geobound.rows()] == [status] * len(phases.split(","))


@pytest.mark.parametrize("problem, objects, queries", [
    ("locate", "70 0 0 2 0 2 2\n-5 5 5 7 5 7 7\n", "1.5 1\n6.5 6\n9 9\n"),
    ("range", "x,y\nNA,NA\n1,1\n2,2\n", "0 0 1 1\n0 0 3 3\n"),
])
def test_objects_are_named_as_in_the_file_that_the_program_gets(geobound, problem, objects, queries):
    geobound.write("i.txt", objects)
    geobound.write("q.txt", queries)
    geobound(f"bench {problem} --input i.txt --queries q.txt --phase report --structure mine {LIGHT} --program mine --",
             sys.executable, "-c", SOLVER, geobound.path)
    assert geobound.rows()[0]["status"] == "ok"


def test_a_suite_finds_its_script_resumes_and_notices_a_change(geobound):
    geobound.write("sub/scan.py", SCAN.read_text())
    geobound.write("sub/s.toml", program_table([sys.executable, "scan.py", "good"])
                   + '[[bench]]\nproblem = "stab"\nstructure = "mine"\nn = [20, 40]\nphase = "build"\n')
    geobound("run sub/s.toml --out out")
    assert [row["status"] for row in geobound.rows()] == ["ok", "ok"]
    assert "resuming: 2 of 2" in geobound("run --out out", geobound.folder / "sub/s.toml").stderr
    geobound("run sub/s.toml --shard 1/2 --out a")
    geobound.write("sub/scan.py", SCAN.read_text() + "\n")
    geobound("run sub/s.toml --shard 2/2 --out b")
    assert "another version of an outside program" in geobound("run sub/s.toml --out out", status=2).stderr
    assert "another version of an outside program" in geobound("merge a b --out c", status=2).stderr


def test_the_gate_compares_two_versions_of_a_program(geobound, stab):
    bench = '[[bench]]\nproblem = "stab"\nstructure = "mine"\ninput = "i.txt"\nqueries = "q.txt"\nphase = "build"\n'
    for mode in ("good", "slow-build", "wrong"):
        geobound.write(f"{mode}.toml", program_table(scan(geobound, mode), 'kind = "textbook"') + bench)
    assert re.search("REGRESSED +time", geobound("compare good.toml slow-build.toml --rounds 8", status=1).stdout)
    geobound("compare baseline good.toml --update")
    assert re.search("REGRESSED +status", geobound("compare baseline wrong.toml", status=1).stdout)
    assert "wrong answer in stab/mine" in geobound("run wrong.toml --out out", status=1).stderr


def test_a_claim_rests_on_the_counts_that_the_program_reports(geobound):
    claim = '[[claim]]\nid = "c"\nproblem = "stab"\nstructure = "mine"\nmetric = "space"\nbound = "n"\n' \
            'n = "4..1024"\n[[claim.part]]\nmetric = "build"\nbound = "sqrt n"\n[claims]\nsizes = "quick"\n'
    geobound.write("s.toml", program_table(scan(geobound, "counts")) + claim)
    assert re.search(r"s\.toml:14: .* \"bytes\" in its 'reports'", geobound("run s.toml --out out", status=2).stderr)
    geobound.write("s.toml", program_table(scan(geobound, "counts"), 'reports = ["bytes", "operations"]') + claim)
    geobound("run s.toml --shard 1/1 --out shard")
    geobound("merge shard --out out", status=1)
    assert [row["verdict"] for row in geobound.rows("out/claims.csv")] == ["confirmed", "refuted"]


def test_reported_counts_are_recorded_and_promised_ones_required(geobound, stab):
    geobound(stab, "--", *scan(geobound, "counts"))
    assert [(float(row["operations"]), row["bytes"]) for row in geobound.rows()] == [(50, "800")] * 3
    geobound.write("s.toml", program_table(scan(geobound, "good"), 'reports = "bytes"')
                   + '[[bench]]\nproblem = "stab"\nstructure = "mine"\nn = 5\n')
    geobound("run s.toml --out other")
    assert all("lacks the bytes=N" in row["note"] for row in geobound.rows("other/results.csv"))


def test_the_example_races_the_real_libraries(geobound, monkeypatch):
    monkeypatch.delenv("GEOBOUND_PYTHON")
    example = Path(shutil.copytree(ROOT / "examples/python-race", geobound.folder / "example"))
    assert len((example / "race.py").read_text().splitlines()) < 40
    geobound.write("example/race.toml", "repetitions = 1\nmin-time = 0.01\n"
                   + (example / "race.toml").read_text().replace('"1e3..1e5"', "1000"))
    geobound("run example/race.toml --out out")
    rows = [row for row in geobound.rows() if row["kind"] == "peer"]
    assert [(row["status"], row["note"]) for row in rows] == [("ok", "")] * 8
    page = (geobound.folder / "out/report.html").read_text()
    assert all(name in page for name in ("scipy-ckdtree", "shapely-strtree", "ncls"))
    assert "geobound bench" not in page  # It would not know the programs, so the figures give the whole command.
