"""The command `adversary`."""

import json
import re

import pytest


def worst_ratio(run):
    return float(re.search(r"worst ratio ([\d.]+)", run.stdout)[1])


def saved(geobound, folder):
    return {path.name: path.read_bytes() for path in (geobound.folder / folder).iterdir()}


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_from_uniform_points_it_finds_halfplanes_that_make_a_kd_tree_scan(geobound, seed):
    run = geobound(f"adversary halfplane --structure kd-tree --n 2048 --steps 600 --seed {seed} --out worst")
    assert "from uniform" in run.stdout
    geobound("bench halfplane --structure kd-tree --input worst/input.txt --queries worst/queries.txt --phase count "
             "--min-time 0.001 --out out")
    [row] = geobound.rows()
    assert float(row["operations"]) > 2048 / 2
    assert float(row["operations"]) / 2048 ** 0.5 == pytest.approx(worst_ratio(run), abs=0.01)


def test_a_proven_bound_stands(geobound):
    search = "adversary stab --structure interval-tree --phase report --steps 300"
    small, large = (worst_ratio(geobound(f"{search} --n {n}")) for n in (256, 8192))
    assert large < 1.5 * small


def test_a_seed_gives_the_same_files_on_any_number_of_threads(geobound):
    for folder, options in dict(a="--threads 1", b="--threads 3", c="--seed 2").items():
        geobound(f"adversary range --n 9000 --steps 40 {options} --out {folder}")
    assert saved(geobound, "a") == saved(geobound, "b") != saved(geobound, "c")


def test_every_problem_gets_an_input_that_it_reads_without_complaint(geobound):
    for problem in json.loads(geobound("list --json").stdout)["problems"]:
        name = problem["name"]
        geobound(f"adversary {name} --n 200 --steps 150 --out {name}")
        queries = f"--queries {name}/queries.txt" if "queries.txt" in saved(geobound, name) else ""
        solve = f"solve {name} --strict --input {name}/input.txt {queries}"
        assert geobound(solve).stdout == geobound(f"{solve} --structure scan").stdout


def test_a_wrong_answer_on_the_worst_input_is_status_1(faulty):
    assert "wrong answer" in faulty("adversary stab --structure counted-miscounts --n 50 --steps 5", status=1).stderr


@pytest.mark.parametrize("line, message", [
    ("stab --bound fast", "'fast' is no bound in n and k"),
    ("halfplane --structure cutting --phase count", "no bound in n and k"),
    ("stab --phase solve", "stab has no phase 'solve'"),
    ("stab --n 1", "at least two objects"),
    ("stab --workload nope", "there is no stab workload"),
    ("enclosure --structure sweep-segment-tree", "sweeps over a whole batch"),
    ("stab --structure miscounts", "counts no operations"),
])
def test_what_it_cannot_search_is_refused_before_anything_is_written(faulty, line, message):
    assert message in faulty(f"adversary {line}", status=2).stderr
    assert not list(faulty.folder.iterdir())
