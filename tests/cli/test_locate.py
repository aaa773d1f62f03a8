"""Point location from the command line."""

import json

import pytest

STRUCTURES = ["scan", "slabs", "trapezoid-map", "trapezoid-guaranteed", "trapezoid-unshuffled", "hybrid-locator"]


def square(x, y, side):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def collection(*geometries):
    return json.dumps({"type": "FeatureCollection",
                       "features": [{"type": "Feature", "geometry": geometry} for geometry in geometries]}, indent=1)


@pytest.mark.parametrize("structure", STRUCTURES)
def test_geojson_labels_are_feature_positions(geobound, structure):
    geobound.write("map.geojson", collection(
        None,
        {"type": "Polygon", "coordinates": [square(0, 0, 9), square(3, 3, 3)]},
        {"type": "Point", "coordinates": [1, 1]},
        {"type": "MultiPolygon", "coordinates": [[square(3, 3, 3)[::-1]], [square(20, 0, 1)]]}))
    geobound.write("q.csv", "name,lat,lon\na,1,1\nb,4,4\nc,4,3\nd,0,20\ne,50,50\n")
    done = geobound(f"solve locate --input map.geojson --queries q.csv --structure {structure}")
    assert done.stdout == "1\n3\n1 3\n3\n\n" and "edges" not in done.stderr


@pytest.mark.parametrize("text", [
    "360610001001000 0 0 4 0 0 4 0 0\n-7\t4 0 4 4 0 4\n",
    "label,x1,y1,x2,y2,x3,y3,x4,y4\r\n360610001001000,0,0,4,0,0,4,0,0\r\n-7.0,4,0,4,4,0,4,,\r\n",
])
def test_labels_are_any_whole_numbers(geobound, text):
    geobound.write("rings", text)
    geobound.write("q", "2 2\n3 3\n")
    assert geobound("solve locate --input rings --queries q").stdout == "-7 360610001001000\n-7\n"


def test_a_junction_is_answered_with_a_warning_or_refused(geobound):
    geobound.write("rings", "4 0 0 4 0 4 4 0 4\n\n9 4 2 6 1 6 3\n")
    geobound.write("q", "4 2\n5 2\n1 1\n")
    done = geobound("solve locate --input rings --queries q --structure trapezoid-map")
    assert done.stdout == "4 9\n9\n4\n"
    assert done.stderr.count("\n") == 1
    assert all(part in done.stderr for part in ["2 of 7 edges", "(4 0 4 4) of region 4", "of region 9"])
    refused = geobound("solve locate --input rings --queries q --strict", status=2)
    assert (refused.stdout, "--strict" in refused.stderr) == ("", True)


@pytest.mark.parametrize("text, message", [
    ("0 0 0 1 0 1\n", "rings:1: a ring is a label and one or more pairs"),
    ("0 0 0 1 0 1 1\n3\n", "rings:2: a ring is a label"),
    ("# map\n1.5 0 0 1 0 1 1\n", "rings:2: the label '1.5' is not a whole number"),
    ("France 0 0 1 0 1 1\n", "rings:1: the label 'France'"),
    ("0 0 0 1 nan 1 1\n", "rings:1: "),
    ('{"type": "LineString",\n"coordinates": [[0, 0], [1, 1]]}', "rings:2: there are points or lines, but no polygon"),
])
def test_a_bad_ring_names_the_line(geobound, text, message):
    geobound.write("rings", text)
    geobound.write("q", "0 0\n")
    assert message in geobound("solve locate --input rings --queries q", status=2).stderr


def test_slabs_refuse_a_staircase_above_the_memory_limit(geobound):
    geobound("generate locate --workload staircase --n 4e4 --query-count 10 --out map")
    command = "solve locate --input map/input.txt --queries map/queries.txt --memory-limit 100MB --structure "
    assert "limit" in geobound(command + "slabs", status=3).stderr
    assert geobound(command + "trapezoid-map").stdout == geobound(command + "scan").stdout


def test_the_value_of_each_seed_is_kept_and_drawn(geobound):
    geobound("reproduce trapezoid-guaranteed --suite quick --out out")
    cases = json.loads((geobound.folder / "out/results.json").read_text())["cases"]
    samples = cases[-1]["measurements"][0]["samples"]
    assert {len(values) for values in samples.values()} == {100}
    assert max(samples["rebuilds"]) > 0
    assert all(depth >= path for depth, path in zip(samples["depth"], samples["longest-path"]))
    geobound("report out")
    assert len(list((geobound.folder / "out/figures").glob("seeds_*.svg"))) == 1
