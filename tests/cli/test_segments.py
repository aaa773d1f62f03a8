"""Files of segments, including segments that cross or overlap."""

import json

import pytest

CLEAN = "0 0 2 2\n2 2 4 0\n2 2 0 0\n2 2 2 5\n2 5 2 5\n"


def window_structures(geobound):
    problems = json.loads(geobound("list --json").stdout)["problems"]
    return [s["name"] for p in problems if p["name"] == "window" for s in p["structures"] if s["kind"] != "peer"]


def test_clean_segments_pass_strict_in_silence(geobound):
    geobound.write("in.txt", CLEAN)
    run = geobound("solve window --input in.txt --queries - --strict", stdin="2 2 2 2\n1 0 1 1\n0 1 0.5 9\n")
    assert (run.stdout, run.stderr) == ("0 1 2 3\n0 2\n\n", "")


@pytest.mark.parametrize("offender", ["1 4 3 4", "2 4 3 4", "2 4 2 4", "2 3 2 4"],
                         ids=["crossing", "t-junction", "point", "overlap"])
def test_offenders_get_one_line_and_right_answers_or_a_refusal(geobound, offender):
    geobound.write("in.txt", f"{CLEAN}# a comment\n{offender}\n")
    command = "solve window --input in.txt --queries -"
    for structure in window_structures(geobound):
        run = geobound(command, "--structure", structure, stdin="2 4 2 4\n")
        assert run.stdout == "3 5\n"
        assert run.stderr.count("\n") == 1
        assert "in.txt:7: 2 of 6 segments" in run.stderr and "3 (line 4) and 5" in run.stderr
    refusal = geobound(command + " --strict", stdin="2 4 2 4\n", status=2)
    assert refusal.stdout == "" and "in.txt:7: " in refusal.stderr


def test_window_ortho_refuses_a_slanted_segment(geobound):
    geobound.write("in.txt", "0 0 1 0\n0 0 1 1\n")
    assert "in.txt:2: the segment is not axis-parallel" in geobound(
        "solve window-ortho --input in.txt --queries in.txt", status=2).stderr


def test_geojson_gives_its_segments_in_the_order_of_the_file(geobound):
    geometries = [
        {"type": "LineString", "coordinates": [[0, 0, 99], [2, 0, 99], [4, 0, 99]]},
        None,
        {"coordinates": [[[[10, 0], [14, 0], [14, 4]], [[13, 1], [13, 2], [12, 1], [13, 1]]]], "type": "MultiPolygon"},
        {"type": "GeometryCollection", "geometries": [
            {"type": "MultiLineString", "coordinates": [[], [[20, 0], [22, 0]]]},
            {"type": "Point", "coordinates": [30, 0]}]}]
    features = [{"type": "Feature", "properties": {"type": "Point", "coordinates": [1, 0]}, "geometry": geometry}
                for geometry in geometries]
    geobound.write("q.txt", "1 0 1 0\n3 0 3 0\n12 2 12 2\n12.5 1 12.5 1\n21 0 30 0\n-99 -99 99 99\n")
    run = geobound("solve window --input - --queries q.txt",
                   stdin=json.dumps({"type": "FeatureCollection", "features": features}, indent=1))
    assert run.stdout == "0\n1\n5\n8\n9 10\n0 1 3 4 5 6 7 8 9 10\n"  # The null geometry keeps id 2.


@pytest.mark.parametrize("text, message, status", [
    ('{"type": "LineString",\n"coordinates": [[0, 0],\n[1]]}', ":3: a position is", 2),
    ('{"type": "LineString",\n"coordinates": [[0, 0], ["1", 1]]}', ":2: a position is", 2),
    ('{"type": "Polygon",\n"coordinates": [[0, 0], [1, 1]]}', ":2: found numbers", 2),
    ('{"type": "LineString",\n"coordinates": [[0, 0], [1, 1e999]]}', ":2: not valid JSON", 2),
    ('{"type": "LineString",\n"coordinates": [[0, 0], [1,', ":2: not valid JSON", 2),
    ('{\n"type": "Topology"}', ":2: 'Topology' is not a GeoJSON type", 2),
    ('{"type": "Feature", "coordinates": [1, 2]}', ':1: the member "geometry" is missing', 2),
    ("[1, 2]", ":1: expected an object", 2),
    ("[" * 1000, ":1: nested deeper", 3),
])
def test_bad_geojson_names_the_line_and_the_cause(geobound, text, message, status):
    geobound.write("map.geojson", text)
    assert "map.geojson" + message in geobound("solve window --input map.geojson --queries -", status=status).stderr


def test_generated_segments_are_clean_unless_they_are_meant_to_tangle(geobound):
    problems = json.loads(geobound("list --json").stdout)["problems"]
    for workload in next(p for p in problems if p["name"] == "window")["workloads"]:
        geobound(f"generate window --workload {workload['name']} --n 3000 --query-count 1 --out .")
        geobound("solve window --input input.txt --queries queries.txt --strict",
                 status=2 if workload["name"] in ("tangled", "crossing") else 0)
