"""A damaged folder gives one line that names the file and the cause."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import geobound_report
from geobound_report.__main__ import main
from geobound_report.reading import read_results
from result_folders import write_folder

DAMAGE = [
    ("results.json", None, "No such file"),
    ("results.json", lambda text: text[:40], "not valid JSON"),
    ("results.json", lambda text: "[]", "not a JSON object"),
    ("results.json", lambda text: '{"format_version": 2}', "format_version 2 is newer"),
    ("results.json", lambda text: text.replace('"campaign"', '"other"'), '"campaign" is missing'),
    ("results.csv", None, "No such file"),
    ("results.csv", lambda text: "", "empty"),
    ("results.csv", lambda text: text[:-20], "line 2: "),
    ("results.csv", lambda text: text + '"open', "line 3: "),
    ("results.csv", lambda text: text.replace("status", "state"), "no column status"),
    ("results.csv", lambda text: text.replace("0.001", "fast"), "seconds is 'fast'"),
    ("results.csv", lambda text: text.replace("uniform,1000", "uniform,-1"), "n is '-1'"),
    ("claims.csv", lambda text: text.replace("true", "maybe"), "attained is 'maybe'"),
    ("claim_points.csv", None, "No such file"),
    ("pictures.json", lambda text: text[:5], "not valid JSON"),
    ("pictures.json", lambda text: text.replace("[]", "[{}]"), "a picture is damaged"),
]


@pytest.mark.parametrize("name, damage, cause", DAMAGE)
def test_damage_is_named_and_the_old_page_survives(tmp_path, capsys, name, damage, cause):
    path = write_folder(tmp_path, [{}], claims=[{}]) / name
    (tmp_path / "report.html").write_text("old")
    if damage:
        path.write_text(damage(path.read_text()))
    else:
        path.unlink()
    assert main([str(tmp_path)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert str(path) in line and cause in line
    assert (tmp_path / "report.html").read_text() == "old"


def test_a_page_that_cannot_be_written_leaves_no_draft(tmp_path, capsys):
    (write_folder(tmp_path) / "report.html").mkdir()
    assert main([str(tmp_path)]) == 2
    assert "report.html: Is a directory" in capsys.readouterr().err
    assert not list(tmp_path.glob(".*"))


def test_the_module_exits_with_2_for_a_missing_folder(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(Path(geobound_report.__file__).parents[1])}
    command = [sys.executable, "-m", "geobound_report", str(tmp_path / "none")]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, f"geobound report: {tmp_path / 'none'}: no such folder\n")


def test_cells_keep_their_meaning_and_new_columns_are_ignored(tmp_path):
    path = write_folder(tmp_path, [dict(workload="NA", seed=2**64 - 1, spread="nan", bytes="")]) / "results.csv"
    path.write_text("".join(f"extra,{line}\n" for line in path.read_text().splitlines()))
    [row] = read_results(tmp_path).measurements
    assert (row.workload, row.seed, row.spread, row.bytes) == ("NA", "18446744073709551615", None, None)
