"""What `locate`, `polygon` and the segment problems make of tables of vertices, of maps, and of files with no rings."""

import json
import random

import pytest

PROBES = "2 1\n22 1\n9 1\n"
TWO_SQUARES = [(label, x + dx, dy) for label, x in enumerate([0, 20]) for dx, dy in [(0, 0), (5, 0), (5, 5), (0, 5)]]


def square(x, y, side):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def shape(kind, *coordinates):
    return {"type": kind, "coordinates": coordinates}


def collection(*geometries):
    features = [json.dumps({"type": "Feature", "properties": {"name": f"f{i}"}, "geometry": geometry})
                for i, geometry in enumerate(geometries)]
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def solve(geobound, problem, regions, flags="", points=PROBES, status=0):
    geobound.write("regions", regions)
    geobound.write("points", points)
    files = "--input points --queries regions" if problem == "polygon" else "--input regions --queries points"
    return geobound(f"solve {problem} {files} {flags}", status=status)


def table(header, row):
    return header + "".join(row.format(id=label, x=x, y=y, i=i, name="ba"[label]) + "\n"
                            for i, (label, x, y) in enumerate(TWO_SQUARES))


@pytest.mark.parametrize("problem, answer", [("locate", "0\n1\n\n"), ("polygon", "0\n1\n")])
@pytest.mark.parametrize("text", [
    table("id,x,y\n", "{id},{x},{y}"),
    table("Parcels\nY (m);X (m);Polygon ID\n", "{y},0;{x},0;{id}"),
    table('"","long","lat","group","order","region"\n', '"{i}",{x},{y},{id},{i},"{name}"'),
    table('"x" "y" "id"\n', '"{i}" {x} {y} {id}'),
    table("name\tnote\tlon\tlat\n", "zone {name}\t\t{x}\t{y}"),
    table("id,x,y\n,m,[m]\n", "{id},{x},{y}"),
    table("# id x y\n", "{id} {x} {y}"),
    table("id,long,lat,group\n", "{i},{x},{y},{id}"),
    table("long,lat,piece,id,group\n", "{x},{y},1,{id},{id}.1"),
])
def test_a_table_of_vertices_is_read_as_rings(geobound, problem, answer, text):
    done = solve(geobound, problem, text)
    assert (done.stdout, done.stderr) == (answer, "")


def test_the_columns_and_names_of_a_table_of_vertices_can_be_chosen(geobound):
    text = table("e,n,zone\n", "{x},{y},{name}")
    assert solve(geobound, "locate", text, "--columns zone,e,n --label zone").stdout == "b\na\n\n"
    assert solve(geobound, "polygon", text, "--query-columns zone,e,n").stdout == "0\n1\n"
    assert solve(geobound, "locate", table("", "{x} {y} 7{id}"), "--columns 3,1,2").stdout == "70\n71\n\n"


def test_a_closed_ring_in_a_table_may_be_followed_by_its_hole(geobound):
    text = "id,x,y\n" + "".join(f"8,{x},{y}\n" for x, y in square(0, 0, 10) + square(1, 0.5, 2))
    assert solve(geobound, "locate", text).stdout == "\n\n8\n"
    assert solve(geobound, "polygon", text).stdout == "2\n"


@pytest.mark.parametrize("problem", ["locate", "polygon"])
@pytest.mark.parametrize("text, cause", [
    (table("", "{id} {x} {y}"), "id,x,y"),
    (table("id,x,y\n", "{i},{x},{y}"), "regions:2: read as a table of vertices, ring '0' has fewer than three"),
    (table("x,y\n", "{x},{y}"), "table of points"),
    (table("zone,x,y\n", "{id},{x},{y}"), "which ring"),
    (table("id,x,y,order\n", "{id},{x},{y},-{i}"), "regions:3: the vertices of the ring are out of order"),
    (table("id,x,y\n", "{id},{x},{y}") + "0,7,7\n", "regions:10: the rows of ring '0' are not together"),
    (table("label,x,y\n", "#f0{name},{x},{y}"), "may be a comment or a vertex"),
    (table("label,x,y\n#f00,7,7\n", "{name},{x},{y}"), "may be a comment or a vertex"),
    ("id,x,y\n0,0,0\n0,NA,NA\n", "regions:3: "),
    ("id,x1,x2,x3,y1,y2,y3\n0,0,5,5,0,0,5\n", "the header has"),
    ("id,x1,y1,x2,y2,x3,y3,area,length\n0,0,0,5,0,5,5,12,17\n", "the header has"),
    ("Minutes of the meeting held on Monday last\n", "no ring"),
    ("name,colour,kind,owner,town,street\na,red,b,c,d,e\n", "no ring"),
    ("a b c d e f g\n" * 40, "no ring"),
    ('<?xml version="1.0" encoding="UTF-8"?>\n<a href="b" c d e f g>\n', "regions"),
    (b"\x03\x7c\x01\x01\x01\x00\x00\x00\x41\x00\x0b\x00" + bytes(20) + b"NAME" + bytes(28) + b"\r a b c d e f\x1a",
     "regions"),
])
def test_a_file_without_rings_is_refused(geobound, problem, text, cause):
    assert cause in solve(geobound, problem, text, status=2).stderr


@pytest.mark.parametrize("text", ["", "# nothing\n", "id,x,y\n", "Parcels\nlabel x1 y1 x2 y2 x3 y3\n\n"])
def test_an_empty_file_or_a_bare_header_has_no_rings(geobound, text):
    assert solve(geobound, "locate", text).stdout == "\n\n\n"
    assert solve(geobound, "polygon", text).stdout == ""


def test_rings_without_area_stay_legal(geobound):
    done = solve(geobound, "locate", "label x y\n0 0 0 5 0 5 5\n1 22 1\n2 8 1 10 1\n")
    assert (done.stdout, done.stderr) == ("0\n1\n2\n", "")
    done = solve(geobound, "locate", "2 8 1 10 1\n")
    assert done.stdout == "\n\n2\n" and "no ring has three corners" in done.stderr


def test_plain_rings_with_one_label_still_cancel(geobound):
    assert solve(geobound, "locate", "0 0 0 10 0 10 5 0 5\n0 1 0.5 3 0.5 3 2 1 2\n").stdout == "\n\n0\n"


@pytest.mark.parametrize("geometry", [
    shape("MultiPolygon", [square(0, 0, 3)], [square(1, 0, 9)]),
    shape("MultiPolygon", [square(0, 0, 10)], [square(1, 0.5, 2)]),
    shape("MultiPolygon", [square(0, 0, 10)], [square(0, 0, 10)]),
    shape("MultiPolygon", [square(0, 0, 10), square(1, 0.5, 2)], [square(0, 0, 4)]),
    {"type": "GeometryCollection", "geometries": [shape("Polygon", square(0, 0, 10))] * 2},
])
def test_a_feature_is_the_union_of_its_polygons(geobound, geometry):
    assert solve(geobound, "locate", collection(geometry)).stdout == "0\n\n0\n"
    assert solve(geobound, "locate", collection(geometry), "--count").stdout == "1\n0\n1\n"
    assert solve(geobound, "polygon", collection(geometry)).stdout == "0 2\n"
    assert solve(geobound, "polygon", collection(geometry), "--count").stdout == "2\n"


@pytest.mark.parametrize("problem, answer", [("locate", "1\n3\n\n"), ("polygon", "\n0\n\n1\n\n")])
def test_features_without_a_polygon_keep_their_places(geobound, problem, answer):
    regions = collection(None, shape("Polygon", square(0, 0, 5)), shape("Point", 9, 1),
                         shape("Polygon", square(20, 0, 5)), shape("Polygon"))
    done = solve(geobound, problem, regions)
    assert done.stdout == answer
    assert "regions:2: 2 records have no location" in done.stderr
    assert "regions:4: 1 feature has points or lines" in done.stderr
    assert "--strict" in solve(geobound, problem, regions, "--strict", status=2).stderr


def test_a_region_is_named_once(geobound):
    regions = collection(None, shape("MultiPolygon", [square(0, 0, 5)], [square(1, 0, 9)]))
    assert solve(geobound, "locate", regions, "--label name").stdout == "f1\n\nf1\n"


def test_points_without_a_location_keep_their_ids_under_a_map(geobound):
    points = collection(None, shape("Point", 1, 1))
    assert solve(geobound, "polygon", collection(shape("Polygon", square(0, 0, 5))), points=points).stdout == "1\n"


def random_features(rng):
    """Lists of polygons on a small grid, so that they overlap, touch and repeat. Some are flat or cross themselves."""
    def polygon():
        x, y, side = rng.randint(0, 8), rng.randint(0, 8), rng.randint(3, 6)
        if rng.random() < 0.5:
            return [square(x, y, side), square(x + 1, y + 1, side - 2)][:rng.randint(1, 2)]
        ring = [[x + rng.randint(0, side), y + rng.randint(0, side)] for _ in range(rng.randint(3, 6))]
        ring = [[x, corner[1]] for corner in ring] if rng.random() < 0.2 else ring
        return [ring + ring[:1]]
    return [[polygon() for _ in range(rng.randint(1, 4))] for _ in range(12)]


def lines_of(answers):
    return "".join(" ".join(map(str, ids)) + "\n" for ids in answers)


@pytest.mark.parametrize("problem", ["locate", "polygon"])
@pytest.mark.parametrize("seed", range(3))
def test_every_structure_agrees_with_geos_on_a_random_map(geobound, problem, seed):
    ogr = pytest.importorskip("osgeo.ogr")
    rng = random.Random(seed)
    features = random_features(rng)
    points = rng.sample([(x / 2, y / 2) for x in range(30) for y in range(30)], 120)

    def in_polygon(rings, point):
        # The distance is defined for any rings, whereas GEOS may refuse to intersect a polygon that is not valid.
        polygon, probe = (ogr.CreateGeometryFromJson(json.dumps(geometry))
                          for geometry in (shape("Polygon", *rings), shape("Point", *point)))
        return polygon.Distance(probe) < 1e-9  # On this grid, a point that is outside is at least 0.05 away.

    inside = [[any(in_polygon(rings, point) for rings in feature) for point in points] for feature in features]
    answers = [[i for i, hit in enumerate(row) if hit] for row in (inside if problem == "polygon" else zip(*inside))]
    regions = collection(*(shape("MultiPolygon", *feature) for feature in features))
    [listed] = (entry for entry in json.loads(geobound("list --json").stdout)["problems"] if entry["name"] == problem)
    for structure in listed["structures"]:
        if structure["kind"] == "peer" or structure["name"] == "cutting-tree":
            continue
        for flag, expected in ("", answers), ("--count", [[len(ids)] for ids in answers]):
            done = solve(geobound, problem, regions, f"--structure {structure['name']} {flag}", lines_of(points))
            assert done.stdout == lines_of(expected), structure["name"]


@pytest.mark.parametrize("problem", ["locate", "polygon"])
def test_bench_checks_its_answers_on_a_map(geobound, problem):
    geobound.write("regions", collection(None, shape("MultiPolygon", [square(0, 0, 5)], [square(20, 0, 5)])))
    geobound.write("points", PROBES)
    files = "--input points --queries regions" if problem == "polygon" else "--input regions --queries points"
    geobound(f"bench {problem} {files} --structure scan --phase report --repetitions 1 --min-time 0.001 --out out")
    assert [row["status"] for row in geobound.rows()] == ["ok"]


RAILS = collection(None, shape("LineString", [0, 0], [4, 0], [4, 4]), None, shape("LineString", [2, -1], [2, 1]))


@pytest.mark.parametrize("problem, query, ids, names", [
    ("window", "1 0 3 1\n", "1 4\n", "f1 f3\n"),
    ("window-ortho", "3 -1 5 1\n", "1 2\n", "f1 f1\n"),
    ("line-cross", "0 1 1 1\n", "2 4\n", "f1 f3\n"),
    ("segment-pairs", None, "1 2\n1 4\n", "f1 f1\nf1 f3\n"),
])
def test_a_feature_without_geometry_is_one_segment_without_a_location(geobound, problem, query, ids, names):
    geobound.write("rails", RAILS)
    geobound.write("q", query or "")
    command = f"solve {problem} --input rails" + (" --queries q" if query else "")
    done = geobound(command)
    assert done.stdout == ids and "rails:2: 2 records have no location" in done.stderr
    assert problem != "window" or "such as 1 (line 3) and 4" in done.stderr
    assert geobound(command + " --label name").stdout == names
    assert "--strict" in geobound(command + " --strict", status=2).stderr


@pytest.mark.parametrize("problem", ["stab-dynamic", "segment-pairs"])
@pytest.mark.parametrize("text", ["<a b c d>\n<e f g h>\n", "some words of a note\n", "id,x,y\n0,1,2\n"])
def test_other_text_is_no_script_and_no_segments(geobound, problem, text):
    geobound.write("notes", text)
    assert "notes" in geobound(f"solve {problem} --input notes", status=2).stderr


@pytest.mark.parametrize("side", [0, 15, 16, 17, 39])
def test_a_touch_is_found_on_any_side_of_a_long_ring(geobound, side):
    ring = "0 " + " ".join(f"{2 * i} 0" for i in range(41)) + " 40 9\n"
    assert solve(geobound, "locate", ring + f"1 {2 * side} 0 0 -5 1 -5\n").stderr == ""
    assert "2 of 45 edges" in solve(geobound, "locate", ring + f"1 {2 * side + 1} 0 0 -5 1 -5\n").stderr
