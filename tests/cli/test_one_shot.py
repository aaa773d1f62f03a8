"""One-shot problems and offline sweeps from the command line."""

import itertools
import json
import random
from fractions import Fraction

import pytest


def own_structures(geobound, name):
    problem = next(each for each in json.loads(geobound("list --json").stdout)["problems"] if each["name"] == name)
    return [structure["name"] for structure in problem["structures"] if structure["kind"] != "peer"]


@pytest.mark.parametrize("problem, text, answer, count", [
    ("rect-pairs", "2 2 3 3\n0 0 2 2\n9 9 9 9\n0 0 2 2\n", "0 1\n0 3\n1 3\n", "3\n"),
    ("segment-pairs", "4 0 0 0\n4 0 6 0\n5 -1 5 1\n5 1 5 1\n", "0 1\n1 2\n2 3\n", "3\n"),
    ("rect-pairs", "", "", "0\n"),
    ("stab-dynamic", "? 1\n+ 0 2\n# a comment\n+ 2 5\n? 2\n- 0\n? 2\n? 9\n", "\n0 1\n1\n\n", "0\n2\n1\n0\n"),
    ("stab-dynamic", "\ufeff+,0,2\r\n?,1,\r\n-,0,\r\n?,1,\r\n", "0\n\n", "1\n0\n"),
])
def test_every_method_prints_the_same(geobound, problem, text, answer, count):
    for structure in own_structures(geobound, problem):
        command = f"solve {problem} --input - --structure {structure}"
        assert geobound(command, stdin=text).stdout == answer
        assert geobound(command, "--count", stdin=text).stdout == count


@pytest.mark.parametrize("seed", range(4))
def test_the_area_is_the_exact_one_rounded(geobound, seed):
    draw = random.Random(seed)
    sides = [[sorted(draw.uniform(-1, 1) * 10.0 ** (seed * draw.randint(-40, 40)) for _ in "ab") for _ in "xy"]
             for _ in range(12)]
    xs, ys = (sorted(end for box in sides for end in box[axis]) for axis in (0, 1))
    exact = sum((Fraction(x2) - Fraction(x1)) * (Fraction(y2) - Fraction(y1))
                for (x1, x2), (y1, y2) in itertools.product(zip(xs, xs[1:]), zip(ys, ys[1:]))
                if any(x[0] <= x1 and x2 <= x[1] and y[0] <= y1 and y2 <= y[1] for x, y in sides))
    text = "".join(f"{x[0]} {y[0]} {x[1]} {y[1]}\n" for x, y in sides)
    for structure in own_structures(geobound, "union-area"):
        assert float(geobound(f"solve union-area --input - --structure {structure}", stdin=text).stdout) == float(exact)


@pytest.mark.parametrize("command, text, message", [
    ("stab-dynamic", "+ 0 1\n? 1\n- 0\n- 0\n", "in.txt:4: id 0 is not live: line 3 deleted it"),
    ("stab-dynamic", "+ 0 1\n- 1\n", "in.txt:2: id 1 is not live"),
    ("stab-dynamic", "+ 0 1\n- 0.5\n", "in.txt:2: '0.5' is not an id"),
    ("stab-dynamic", "+ 2 1\n", "in.txt:1: reversed bounds"),
    ("stab-dynamic", "? 1 2\n", "in.txt:1: expected '? x'"),
    ("stab-dynamic", "? nan\n", "in.txt:1: 'nan' is not a finite"),
    ("stab-dynamic", "0 1\n", "in.txt:1: a line is '+ lo hi'"),
    ("segment-pairs", "0 0 0 1\n0 0 1 1\n", "in.txt:2: the segment is not axis-parallel"),
    ("union-area", "0 0 1 1\n0 0 1e200 1e200\n", "in.txt:2: the area of the union is too large"),
    ("union-area --count", "", "nothing to --count"),
    ("rect-pairs --queries in.txt", "", "takes no file of queries"),
])
def test_bad_input_is_refused_before_any_output(geobound, command, text, message):
    geobound.write("in.txt", text)
    run = geobound(f"solve {command} --input in.txt", status=2)
    assert message in run.stderr and run.stdout == ""


def test_pairs_that_outgrow_the_memory_limit_are_printed_all_the_same(geobound):
    lines = geobound("solve rect-pairs --input - --memory-limit 1MB", stdin="0 0 1 1\n" * 800).stdout.splitlines()
    assert lines == [f"{i} {j}" for i, j in itertools.combinations(range(800), 2)]


def test_a_sweep_answers_in_the_order_of_the_queries_within_a_small_limit(geobound):
    geobound("generate enclosure --workload dense --n 500 --query-count 3000 --out in")
    command = "solve enclosure --input in/input.txt --queries in/queries.txt --memory-limit 2MB --structure"
    assert geobound(command, "sweep-interval-tree").stdout == geobound(command, "scan").stdout


@pytest.mark.parametrize("problem", ["stab-dynamic", "rect-pairs"])
def test_a_generated_file_gives_the_same_measurements_as_its_workload(geobound, problem):
    geobound(f"generate {problem} --n 300 --out in")
    bench = f"bench {problem} --structure default --phase solve,count --repetitions 1 --min-time 0.001"
    geobound(f"{bench} --input in/input.txt --out file")
    geobound(f"{bench} --n 300 --out out")
    rows = [[(row["phase"], row["status"], row["n"], row["k"], row["operations"], row["bytes"])
             for row in geobound.rows(f"{folder}/results.csv")] for folder in ("file", "out")]
    assert rows[0] == rows[1]
    assert [row[:3] for row in rows[0]] == [("count", "ok", "300"), ("solve", "ok", "300")]


def test_a_phase_that_the_problem_lacks_is_refused(geobound):
    assert "choose from solve" in geobound("bench union-area --phase build --out out", status=2).stderr
    assert "choose from build" in geobound("bench stab --phase solve --out out", status=2).stderr
