"""The labels, parts, holes and missing values of regions in tables."""

import pytest

PROBES = "1 1\n11 1\n3 3\n"


def square(x, y, side):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)]


WEST, EAST, LAKE, OVERLAP = square(0, 0, 4), square(10, 0, 4), square(0.5, 0.5, 1), square(-1, -1, 3)
GAP = [("NA", "NA")]


def table(header, *rings):
    """Each ring is a pattern for its rows, in which {} stands for x,y, and its corners."""
    return header + "\n" + "".join(row.format(f"{x},{y}") + "\n" for row, corners in rings for x, y in corners)


def solve(geobound, problem, regions, flags="", status=0):
    geobound.write("regions", regions)
    geobound.write("points", PROBES)
    files = "--input points --queries regions" if problem == "polygon" else "--input regions --queries points"
    return geobound(f"solve {problem} {files} {flags}", status=status)


@pytest.mark.parametrize("corners", [4, 5])
@pytest.mark.parametrize("names", ["group,id", "region,name", "group,polygon_id", "label,fid"])
def test_a_category_does_not_join_polygons(geobound, names, corners):
    text = table(names + ",x,y", ("A,0,{}", WEST[:corners]), ("A,1,{}", EAST[:corners]))
    assert "--columns" in solve(geobound, "locate", text, status=2).stderr
    assert solve(geobound, "locate", text, "--columns 2,3,4").stdout == "0\n1\n0\n"


@pytest.mark.parametrize("text", [
    table("X,Y,L1,L2", ("{},1,1", WEST), ("{},2,1", LAKE), ("{},1,2", EAST)),
    table("X,Y,L1,L2,L3", ("{},1,1,1", WEST), ("{},2,1,1", LAKE), ("{},1,1,2", EAST)),
    table("geom,part,x,y,hole", ("1,1,{},0", WEST), ("1,1,{},1", LAKE), ("2,1,{},0", EAST)),
    table("Id,ORIG_FID,POINT_X,POINT_Y", ("0,1,{}", WEST), ("0,1,{}", LAKE), ("0,2,{}", EAST)),
    table("id,part,x,y", ("1,1,{}", LAKE), ("1,2,{}", WEST), ("2,1,{}", EAST)),
    table("long,lat,hole,piece,id,group", ("{},FALSE,1,1,1.1", WEST), ("{},FALSE,2,1,1.2", square(20, 0, 1)),
          ("{},TRUE,3,1,1.3", LAKE), ("{},FALSE,1,2,2.1", EAST)),
])
def test_the_tables_of_other_programs_keep_their_holes(geobound, text):
    assert solve(geobound, "locate", text).stdout == "\n2\n1\n"
    assert solve(geobound, "polygon", text).stdout == "2\n1\n"


@pytest.mark.parametrize("header, first, second, inner", [
    ("id,part,x,y", "7,1,{}", "7,2,{}", OVERLAP),
    ("id,part,x,y", "7,1,{}", "7,2,{}", WEST),
    ("id,part,ring,x,y", "7,1,0,{}", "7,2,0,{}", LAKE),
    ("geom,part,x,y,hole", "7,1,{},0", "7,2,{},0", LAKE),
    ("X,Y,L1,L2,L3", "{},1,1,7", "{},1,2,7", LAKE),
])
def test_parts_unite(geobound, header, first, second, inner):
    text = table(header, (first, WEST), (second, inner), (first.replace("7", "5"), EAST))
    assert solve(geobound, "locate", text).stdout == "7\n5\n7\n"
    assert solve(geobound, "locate", text, "--count").stdout == "1\n1\n1\n"
    assert solve(geobound, "polygon", text).stdout == "0 2\n1\n"


@pytest.mark.parametrize("top", [4, 5])
def test_a_part_that_spans_a_bay_is_no_hole(geobound, top):
    bay = [(0, 0), (9, 0), (9, 5), (4, 5), (4, 2), (2, 2), (2, 5), (0, 5)]
    text = table("id,part,x,y", ("0,1,{}", bay), ("0,2,{}", [(0.5, 0.5), (5, 0.5), (5, top), (0.5, top)]))
    assert solve(geobound, "locate", text).stdout == "0\n\n0\n"


@pytest.mark.parametrize("problem, text, answer", [
    ("polygon", "NA,NA,NA,NA,NA,NA\n0,0,4,0,0,4\n", "\n0\n"),
    ("polygon", "x1,y1,x2,y2,x3,y3\nNA,NA,NA,NA,NA,NA\n0,0,4,0,0,4\n", "\n0\n"),
    ("polygon", "x1 y1 x2 y2 x3 y3\n0 0 4 0 0 4\nnan nan nan nan nan nan\n", "0\n\n"),
    ("locate", "5 NA NA NA NA NA NA\n6 0 0 4 0 0 4\n", "6\n\n\n"),
    ("locate", "5,,,,,,\n", "\n\n\n"),
    ("locate", table("id,x,y", ("0,{}", WEST), ("1,{}", GAP), ("2,{}", EAST)), "0\n2\n0\n"),
    ("locate", table("name,x,y", ("a,{}", [("", "")]), ("b,{}", EAST)), "\n1\n\n"),
    ("polygon", table("name,x,y", ("a,{}", GAP * 2), ("b,{}", EAST)), "\n1\n"),
])
def test_a_region_of_missing_values_has_no_location(geobound, problem, text, answer):
    done = solve(geobound, problem, text)
    assert done.stdout == answer and "1 record has no location" in done.stderr
    assert "--strict" in solve(geobound, problem, text, "--strict", status=2).stderr


@pytest.mark.parametrize("problem, text", [
    ("polygon", "0,0,4,0,0,4,NA,NA\n"), ("locate", "5 0 0 NA NA 4 0 0 4\n"), ("locate", "x,y\nNA,NA\n"),
    ("locate", table("id,x,y", ("0,{}", GAP + WEST))), ("locate", table("id,x,y", ("0,{}", WEST[:3] + GAP))),
])
def test_a_ring_with_some_missing_values_is_refused(geobound, problem, text):
    assert "regions:" in solve(geobound, problem, text, status=2).stderr


@pytest.mark.parametrize("corners", [4, 5])
@pytest.mark.parametrize("header, row", [("x,y", "{}"), ('"","x","y"', '"1",{}')])
def test_rows_of_na_separate_rings_without_labels(geobound, header, row, corners):
    done = solve(geobound, "locate", table(header, (row, WEST[:corners] + GAP + EAST[:corners])))
    assert done.stdout == "0\n1\n0\n" and ("not closed" in done.stderr) == (corners == 4)


def test_a_stray_field_is_not_taken_for_a_row_name(geobound):
    corners = ["0 0", "4 0", "4 4", "0 4"]
    geobound.write("q.txt", "1 1\n")
    geobound.write("named.txt", "id x y\n" + "".join(f"{i} 7 {corner}\n" for i, corner in enumerate(corners, 1)))
    geobound.write("stray.txt", "id x y\n" + "".join(f"1 {corner} 9\n" for corner in corners))
    assert geobound("solve locate --input named.txt --queries q.txt").stdout == "7\n"
    assert "one more field" in geobound("solve locate --input stray.txt --queries q.txt", status=2).stderr


def test_a_map_has_no_chromosome_column(geobound):
    geobound.write("m.wkt", "POLYGON ((0 0,4 0,0 4,0 0))\n")
    geobound.write("q.txt", "1 1\n")
    run = geobound("solve locate --input m.wkt --queries q.txt --chromosome-column chr", status=2)
    assert "chromosome" in run.stderr


def test_an_empty_row_between_query_polygons_is_named(geobound):
    geobound.write("p.txt", "1 1\n")
    geobound.write("q.csv", "0,0,4,0,0,4\n,,,,,\n5,5,9,5,5,9\n,,,,,\n")
    run = geobound("solve polygon --input p.txt --queries q.csv")
    assert run.stdout == "0\n\n" and run.stderr.count("empty row") == 1 and "q.csv:2:" in run.stderr
