"""Maps in text: GeoJSON in its various layouts, and WKT or WKB as lines or as a column."""

import gzip
import json
import struct

import pytest

PINS = "1 2 1 2\n3 4 3 4\n"
SQUARE = "((0 0,4 0,4 4,0 4,0 0))"
FAR = "((10 0,14 0,14 4,10 4,10 0))"


def feature(coordinates, **properties):
    geometry = coordinates and {"type": "Point", "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(features, **more):
    return {"type": "FeatureCollection", "features": features, **more}


def wkb(x, y):
    return struct.pack("<BIIdd", 1, 0x20000001, 4326, x, y).hex().upper()


def pinned(geobound, name, text, *options, status=0):
    """Asks for the records at (1, 2) and at (3, 4)."""
    geobound.write("pins.txt", PINS)
    geobound.write(name, text)
    return geobound("solve range --queries pins.txt --input", name, *options, status=status)


FEATURES = [feature([1, 2], name="Köln 😀", area=float("nan")), feature(None, name="none"),
            feature([3, 4, 5], name=7.5, more={"list": [float("-inf"), 'a "b" \\', None]})]
GEOJSON = {
    "collection": json.dumps(collection(FEATURES)),
    "type last": json.dumps(collection(FEATURES), sort_keys=True, indent=1, ensure_ascii=False),
    "array": json.dumps(FEATURES),
    "lines": "".join(json.dumps(each) + "\r\n" for each in FEATURES),
    "record separators": "".join("\x1e" + json.dumps(each) + "\n" for each in FEATURES),
    "joined": "# two files\n" + json.dumps(collection(FEATURES[:1])) + json.dumps(collection(FEATURES[1:])),
}
WKT = {
    "lines": "POINT (1 2)\nPOINT EMPTY\npoint(3 4)\n",
    "dimensions": "SRID=4326;POINTM(1 2 9)\nGEOMETRYCOLLECTION EMPTY\nPoint ZM ( 3.0 +4e0 5 6 )\n",
    "multipoints": "MULTIPOINT (1 2)\nMULTIPOINT (EMPTY)\nGEOMETRYCOLLECTION (MULTIPOINT ((3 4), (5 6)))\n",
    "several lines": "MULTIPOINT (\n 1 2\n)\nPOINT (nan nan)\nLINESTRING (3 4,\n 5 6)\n",
    "ids": "a\tPOINT (1 2)\nb\t\nc\tLINESTRING (3 4, 5 6)\n",
    "one column": 'shape\nPOINT (1 2)\n""\nPOINT (3 4)\n',
    "quoted": 'id,where,note\n1,"POINT (1 2)","a\nb"\n2,NA,\n3,"LINESTRING (3 4,5 6)",Point (north)\n',
    "unquoted": "where,id\nPOINT (1 2),1\n,2\nLINESTRING (3 4,5 6),3\n",
    "semicolons": "Shops;\n\nid;geom\n1;SRID=4326;POINT(1 2)\n2;NULL\nid;geom\n#3;SRID=4326;POINT(3 4)\n",
    "pandas": ",geometry\n0,POINT (1 2)\n1,\n2,POINT (3 4)\n",
    "row names": '"wkt"\n"1" "POINT (1 2)"\n"2" NA\n"3" "POINT (3 4)"\n',
    "long": "wkt,id\nPOINT (1 2),1\n,2\nLINESTRING (3 4" + ",5 6" * 100_000 + "),3\n",
    "binary": f"id,geom\n1,{wkb(1, 2)}\n2,\n3,{struct.pack('>BII3d', 0, 1002, 1, 3, 4, 5).hex()}\n",
}


@pytest.mark.parametrize("text", [*GEOJSON.values(), *WKT.values()], ids=[*GEOJSON, *WKT])
def test_a_feature_without_a_location_keeps_its_id(geobound, text):
    run = pinned(geobound, "map", text)
    assert (run.stdout, run.stderr.count("\n"), "1 record has no location" in run.stderr) == ("0\n2\n", 1, True)
    assert geobound("solve range --queries pins.txt --input -", stdin=text).stdout == "0\n2\n"
    assert pinned(geobound, "map.gz", gzip.compress(text.encode("utf-16"))).stdout == "0\n2\n"
    assert "--strict" in pinned(geobound, "map", text, "--strict", status=2).stderr


@pytest.mark.parametrize("text", GEOJSON.values(), ids=GEOJSON)
def test_a_property_names_the_feature(geobound, text):
    assert pinned(geobound, "map", text, "--label", "name").stdout == "Köln 😀\n7.5\n"
    assert "choose from 'area', 'name'" in pinned(geobound, "map", text, "--label", "town", status=2).stderr.replace(
        "'name', 'area'", "'area', 'name'")


def test_other_labels(geobound):
    text = json.dumps([feature([1, 2]) | {"id": 12345678901234567890}, {"id": "a"} | feature([3, 4], id="b")])
    assert pinned(geobound, "map", text, "--label", "id").stdout == "12345678901234567890\nb\n"
    text = 'WKT,Name\n"MULTIPOINT (9 9,1 2)","the ""old"", mill"\nNA,x\nPOINT (3 4),\n'
    assert pinned(geobound, "map", text, "--label", "name").stdout == 'the "old", mill\n#3\n'
    assert pinned(geobound, "map", WKT["ids"], "--label", "1").stdout == "a\nc\n"


def test_values_may_straddle_the_pieces_in_which_json_is_read(geobound):
    features = [feature([i + 0.125, -i], name="\\" * (i % 7) + str(i)) for i in range(9000)]
    geobound.write("map", json.dumps(collection(features), separators=(",", " : ")))
    pins = "".join(f"{i + 0.125} {-i} {i + 0.125} {-i}\n" for i in range(9000))
    run = geobound("solve range --input map --queries - --label name", stdin=pins)
    assert run.stdout.split() == [each["properties"]["name"] for each in features]


def test_columns_of_numbers_come_before_geometries(geobound):
    text = "x,y,from,to\n1,2,POINT (3 4),POINT (0 0)\n3,4,POINT (1 2),POINT (3 4)\n"
    assert pinned(geobound, "map", text).stdout == "0\n1\n"
    assert pinned(geobound, "map", text, "--columns", "from").stdout == "1\n0\n"
    assert pinned(geobound, "map", text, "--columns", "4").stdout == "\n1\n"
    assert "from 'from', 'to'" in pinned(geobound, "map", text.replace("x,y", "a,b"), status=2).stderr
    assert pinned(geobound, "map", text.replace("x,y", "a,b"), "--columns", "a,b").stdout == "0\n1\n"


@pytest.mark.parametrize("text", [
    f'WKT,name\n"POLYGON {SQUARE}",a\n"MULTIPOLYGON ({FAR})",b\n', f"POLYGON {SQUARE}\nPOLYGON {FAR}\n"])
def test_wkt_gives_regions_and_queries(geobound, text):
    geobound.write("map.csv", text)
    queries = "id,geometry\n7,POINT (11 1)\n8,\n9,POINT (1 1)\n"
    assert geobound("solve locate --input map.csv --queries -", stdin=queries).stdout == "1\n\n0\n"


@pytest.mark.parametrize("text, message", [
    ("POINT (1 2)\nPOINT (1 2", ":2: a quote or a bracket"),
    ("POLYGON ((1 2,", ":1: a quote or a bracket"),
    ("POINT (1 2)\nPOINT (1,2)\n", ":2: not valid WKT"),
    ("POINT (1 2)\nPOINT (1.2.3 4)\n", ":2: not valid WKT"),
    ("POYNT (1 2)\nPOINT (1 2)\n", ":1: not valid WKT"),
    ("POINT (1 2)\nPOINT (1 2) x\n", ":2: not valid WKT"),
    ("LINESTRING (1 2, 3 4 5 6)\n", ":1: not valid WKT"),
    ("LINESTRING (1 2, inf 4)\n", ":1: a coordinate is not a finite"),
    ("wkt\nCIRCULARSTRING (0 0, 1 1, 2 0)\n", ":2: a CIRCULARSTRING is a curve"),
    ("wkt,name\nPOINT (1 2),a\nPOINT (1 2),a,b\n", ":3: expected 2 fields"),
    ("GEOMETRYCOLLECTION (" * 200 + ")" * 200, ":1: collections are nested"),
    (f"{wkb(1, 2)}\n{wkb(1, 2)[:-2]}\n", ":2: not valid WKB"),
    ('{"type": "LineString",\n"coordinates": [[0, 0], [NaN, NaN], [1, 1]]}', ":2: a position is"),
    ('{"type": "Topology", "objects": {}}', ":1: 'Topology' is not a GeoJSON type; this is TopoJSON"),
    ('{"features": [{"attributes": {}, "geometry": {"x": 1, "y": 2}}]}', ":1: this is Esri JSON"),
    ('[{"x": 1, "y": 2}]', ":1: expected an object with a \"type\""),
    ("{}", ":1: expected an object with a \"type\""),
    (GEOJSON["lines"][:-9], ":3: not valid JSON"),
], ids=range(18))
def test_a_bad_map_names_the_line_and_the_cause(geobound, text, message):
    assert "map" + message in pinned(geobound, "map", text, status=2).stderr


@pytest.mark.parametrize("gap", [
    {"type": "Feature", "properties": {}}, {"type": "Feature", "geometry": {}},
    *(feature([value, value]) for value in (float("nan"), None, "", "NA"))])
def test_a_gap_in_geojson_has_no_location(geobound, gap):
    text = json.dumps(collection([feature([1, 2]), gap, feature([3, 4])]))
    run = pinned(geobound, "map", text)
    assert run.stdout == "0\n2\n" and "1 record has no location" in run.stderr
    assert "--strict" in pinned(geobound, "map", text, "--strict", status=2).stderr


def test_an_empty_row_is_no_record_but_is_mentioned(geobound):
    run = pinned(geobound, "map", "POINT (1 2)\n\nPOINT (3 4)\n\n")
    assert (run.stdout, "map:2: an empty row" in run.stderr) == ("0\n1\n", True)
    assert pinned(geobound, "map", "WKT,name\n").stdout == "\n\n"


@pytest.mark.parametrize("name, query, warns", [
    ("urn:ogc:def:crs:OGC:1.3:CRS84", "SRID=4326;POINT (1 2)", False),
    ("urn:ogc:def:crs:EPSG::3857", "SRID=4326;POINT (1 2)", True),
    ("EPSG:3857", "POINT (1 2)", False),
    (None, "SRID=4269;POINT (1 2)", False),
    (None, "SRID=27700;POINT (1 2)", True),
    ("EPSG:27700", json.dumps(feature([500000, 200000])), False),
    ("EPSG:4326", json.dumps(feature([500000, 200000])), True),
    (None, json.dumps(feature([500000, 200000])), False),
])
def test_different_coordinate_systems_get_a_warning(geobound, name, query, warns):
    triangle = {"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 9]]]}
    system = name and {"type": "name", "properties": {"name": name}}
    geobound.write("map", json.dumps(collection([triangle], crs=system)))
    assert ("coordinate systems" in geobound("solve locate --input map --queries -", stdin=query).stderr) == warns
