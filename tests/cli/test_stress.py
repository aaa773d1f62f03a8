"""Every default structure, on input that is large enough to reach all of its parallel code."""

import json
import os
import subprocess

import pytest
from conftest import BUILD

LISTING = json.loads(subprocess.run([BUILD / "geobound", "list", "--json"], capture_output=True, check=True).stdout)
SIZE = 140_000


@pytest.mark.parametrize("problem", [problem["name"] for problem in LISTING["problems"]])
def test_answers_are_the_same_on_any_threads_runtime_and_instruction_set(geobound, problem):
    geobound(f"bench {problem} --structure default --n {SIZE} --threads 32 --repetitions 1 --min-time 0.0001 "
             "--oracle-tests 2e6 --counted-operations 1e5 --out out")
    assert all(row["status"] == "ok" for row in geobound.rows())
    assert any(int(row["checked"] or 0) > 0 for row in geobound.rows())

    geobound(f"generate {problem} --n {SIZE} --query-count 40 --out .")
    files = "--input input.txt" + " --queries queries.txt" * os.path.exists(geobound.folder / "queries.txt")

    def answers(options):
        lines = geobound(f"solve {problem} {files} {options}").stdout.splitlines()
        return sorted(lines) if problem.endswith("-pairs") else lines

    targets = geobound("list --simd none", status=2).stderr.split("choose from ")[1].strip().split(", ")
    expected = answers("--threads 1")
    assert any(expected)
    for options in ["--threads 2", "--threads 7 --runtime tbb", "--threads 32",
                    *(f"--threads 2 --simd {target}" for target in targets[1:])]:
        # Compared outside the assert, where pytest would take minutes to print the difference.
        same = answers(options) == expected
        assert same, options
