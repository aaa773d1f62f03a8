"""Fixtures that run the built programs in a scratch folder."""

import csv
import os
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("GEOBOUND_BUILD", Path(__file__).parents[2] / "build")).resolve()


class Program:
    """Runs one executable in a scratch folder."""

    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def __call__(self, line, *more, status=0, stdin="", timeout=300):
        run = subprocess.run([self.path, *line.split(), *more], cwd=self.folder, input=stdin, capture_output=True,
                             text=True, errors="replace", timeout=timeout)
        assert run.returncode == status, run.stdout + run.stderr
        return run

    def rows(self, name="out/results.csv"):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.fixture
def geobound(tmp_path):
    return Program(BUILD / "geobound", tmp_path)


@pytest.fixture
def faulty(tmp_path):
    return Program(BUILD / "tests" / "geobound_faulty", tmp_path)
