"""The command `generate`: a seed always gives the same files."""

import hashlib
import json
import shutil


def generated(geobound, arguments):
    shutil.rmtree(geobound.folder / "made", ignore_errors=True)
    geobound(f"generate {arguments} --out made")
    return {path.name: path.read_bytes() for path in (geobound.folder / "made").iterdir()}


def distinct_edges(rings):
    edges = set()
    for numbers in map(bytes.split, rings.splitlines()):
        corners = list(zip(numbers[1::2], numbers[2::2]))
        edges.update(frozenset(side) for side in zip(corners, corners[1:] + corners[:1]))
    return edges


def test_a_seed_gives_the_same_bytes_on_any_number_of_threads(geobound):
    for problem in json.loads(geobound("list --json").stdout)["problems"]:
        for workload in problem["workloads"]:
            arguments = f"{problem['name']} --workload {workload['name']} --n 9000"
            once = generated(geobound, arguments + " --threads 1")
            if problem["name"] == "locate":
                assert 8500 < len(distinct_edges(once["input.txt"])) <= 9000, arguments
            elif problem["name"] == "stab-dynamic":
                assert sum(line.startswith(b"+") for line in once["input.txt"].splitlines()) == 9000
            else:
                assert once["input.txt"].count(b"\n") == 9000
            assert generated(geobound, arguments + " --threads 3") == once
            assert generated(geobound, arguments + " --seed 2") != once
            queries = "--queries made/queries.txt --count" if "queries.txt" in once else ""
            count = "--count" if problem["name"].endswith(("-pairs", "-dynamic")) else ""
            geobound(f"solve {problem['name']} --input made/input.txt {queries} {count}")


def test_more_queries_change_nothing_else(geobound):
    few = generated(geobound, "range --n 100 --query-count 10")
    many = generated(geobound, "range --n 100 --query-count 5000")
    assert many["input.txt"] == few["input.txt"]
    assert many["queries.txt"].startswith(few["queries.txt"])


def test_the_random_streams_do_not_drift(geobound):
    """Stored results name a seed, so a seed must keep its meaning across platforms and releases."""
    files = generated(geobound, "stab --n 5000 --seed 7")
    assert hashlib.sha256(files["input.txt"] + files["queries.txt"]).hexdigest()[:16] == "73f91aa7054fdbb0"
