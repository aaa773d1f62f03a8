"""Simplex range searching from the command line."""

import pytest

GRID = "".join(f"{x} {y}\n" for x in range(3) for y in range(3))


@pytest.mark.parametrize("problem, queries, answers", [
    ("halfplane", "1 0 1 5\n2 2 0 0\n", "0 1 2 3 4 5\n0 3 4 6 7 8\n"),
    ("wedge", "0 0 2 2 2 2 0 0\n", "0 4 8\n"),
    ("triangle", "0 0 0 2 2 0\n0 0 1 1 1 1\n2 1 2 1 2 1\n", "0 1 2 3 4 6\n0 4\n7\n"),
    ("polygon", "x1,y1,x2,y2,x3,y3\n0,0,2,0,2,0,2,2,1,1,0,2,0,0\n", "0 1 2 3 4 6 7 8\n"),
])
@pytest.mark.parametrize("structure", ["oriented-tree", "partition-tree:r=4:leaf=1", "cutting-tree:r=2:leaf=1"])
def test_borders_and_degenerate_queries_count(geobound, problem, queries, answers, structure):
    geobound.write("in.txt", GRID)
    geobound.write("q.txt", queries)
    assert geobound(f"solve {problem} --input in.txt --queries q.txt --structure {structure}").stdout == answers


@pytest.mark.parametrize("problem, query, cause", [
    ("halfplane", "1 2 1 2", "two different points"),
    ("wedge", "0 0 1 1 3 3 3 3", "two different points"),
    ("polygon", "0 0 2 2 2 0 0 2", "not simple: its sides"),
    ("polygon", "0 0 1 1 2 2", "not simple: its sides"),
    ("polygon", "0 0 1 1 2 0 2 2 1 1 0 2", "passes through (1, 1) twice"),
    ("polygon", "0 0 1 1 0 0", "three different corners"),
    ("polygon", "0 0 1 1 2", "5 fields"),
])
def test_a_bad_query_names_its_line(geobound, problem, query, cause):
    geobound.write("in.txt", GRID)
    geobound.write("q.txt", f"# first\n{query}\n")
    message = geobound(f"solve {problem} --input in.txt --queries q.txt", status=2).stderr
    assert "q.txt:2: " in message and cause in message


@pytest.mark.parametrize("problem, structure", [
    ("halfplane", "cutting-tree"), ("halfplane", "dual-arrangement"), ("halfplane", "tradeoff:space=4096"),
    ("triangle", "cutting-tree")])
def test_a_structure_that_cannot_fit_refuses(geobound, problem, structure):
    geobound(f"generate {problem} --n 2e4 --query-count 1 --out .")
    command = f"solve {problem} --input input.txt --queries queries.txt --structure {structure} --memory-limit 1GB"
    assert "over the memory limit" in geobound(command, status=3).stderr


def test_settings_race_side_by_side(geobound):
    names = ["partition-tree:r=8", "partition-tree:r=32"]
    geobound(f"bench halfplane --n 2000 --structure {','.join(names)} --phase count --repetitions 1 --min-time 0.001 "
             "--out out")
    rows = geobound.rows()
    assert [row["structure"] for row in rows] == names
    assert rows[0]["operations"] != rows[1]["operations"]
