"""Runs scripts/race-files on small files. The times mean nothing here; the comparison of the answers does."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
GEOBOUND = Path(os.environ.get("GEOBOUND_BUILD", ROOT / "build")).resolve() / "geobound"
RIVALS = {"overlap": "bedtools", "overlap-sorted": "bedtools", "hull": "qconvex", "locate": "gdal-config"}


def race(job, program):
    if not shutil.which(RIVALS[job]):
        pytest.skip(f"{RIVALS[job]} is not installed")
    command = [ROOT / "scripts/race-files", "--geobound", program, "--jobs", job, "--records", "2000"]
    return subprocess.run([*command, "--repetitions", "1"], capture_output=True, text=True)


@pytest.mark.parametrize("job", RIVALS)
def test_both_sides_agree_and_are_timed(job):
    run = race(job, GEOBOUND)
    assert run.returncode == 0, run.stderr
    row = run.stdout.splitlines()[-1]
    assert row.startswith(f"| {job} | ") and row.endswith("x |")


@pytest.mark.parametrize("job, damage", [("overlap", "5s/$/1/"), ("overlap", "$d"), ("hull", "5s/$/1/")])
def test_a_wrong_or_missing_answer_is_noticed(tmp_path, job, damage):
    liar = tmp_path / "liar"
    liar.write_text(f'#!/bin/sh\n{shlex.quote(str(GEOBOUND))} "$@" | sed \'{damage}\'\n')
    liar.chmod(0o755)
    run = race(job, liar)
    assert run.returncode == 1 and f"race-files: {job}: answer " in run.stderr
    assert f"| {job} |" not in run.stdout
