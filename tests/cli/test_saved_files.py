"""Input files in the encodings and layouts that spreadsheets, editors and other programs produce."""

import gzip
import json
import struct

import pytest
import shapefile

POINTS = [(0.5, 2.25), (-3.5, 4.0), (1250.125, 7.5)]
PINS = "".join(f"{x} {y} {x} {y}\n" for x, y in POINTS)
CSV = "Name;Höhe;Länge\r\nKöln;2,25;0,5\r\n\"a;b\";4;−3,5\r\n😀;7,5;1250,125\r\n"
SQUARE = [(0, 0), (0, 4), (4, 4), (4, 0), (0, 0)]


def pinned(geobound, name, *options, status=0):
    geobound.write("pins.txt", PINS)
    run = geobound("solve range --queries pins.txt --input", name, *options, status=status)
    assert run.stdout == ("0\n1\n2\n" if status == 0 else "")
    return run.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_every_encoding_gives_the_same_points(geobound, encoding, pack):
    text = CSV.replace("−", "-").replace("😀", "€") if encoding in ("cp1252", "utf-16-be", "utf-16-le") else CSV
    geobound.write("in.csv", pack(text.encode(encoding)))
    pinned(geobound, "in.csv", "--columns", "Länge,höhe")


@pytest.mark.parametrize("text", [
    "Survey 2024\nExported;01.02.2024\n\nLAT;Lon\n2,25;0,5\n4;-3,5\n7,5;1250,125\n",
    "sep=,\nx (m),y [m],\n0.5,2.25\n-3.5,4,,\nx (m),y [m],\n1250.125,7.5\n\x1a",
    "0,5\t2,25\n-3,5\t4\n1250,125\t7,5\n",
    'x,y\n"0,5","2,25"\n"-3,5",4\n"1250,125","7,5"\n',
    "# lat lon\n2.25 +5E-1\n4 -3.5 # a note\n7.5 1250.125\n",
    json.dumps({"features": [{"type": "Feature", "geometry": geometry} for geometry in (
        {"type": "Point", "coordinates": [*POINTS[0], 9]},
        {"type": "GeometryCollection", "geometries": [{"type": "MultiPoint", "coordinates": POINTS[1:]}]},
        None, {"type": "Point", "coordinates": []})],
        "type": "FeatureCollection"}),
])
def test_every_layout_gives_the_same_points(geobound, text):
    geobound.write("in", text)
    pinned(geobound, "in")


@pytest.mark.parametrize("content, message", [
    ("x\ty\n1\t2\n1,234\t5\n", "in:3: the comma in '1,234' may mark decimals or thousands"),
    ("x;y\n1,5;2\n1.234;5\n", "in:3: '1.234' and '1,5' (line 2) mix points and commas"),
    ("x;y\n1.234,5;2\n", "in:2: '1.234,5' is not a number; leave out any thousands separator"),
    ("1,5 2,5\n", "in:1: expected 2 numbers (x y), found 3; decimal commas need"),
    ("1 2x\n3 4\n", "in:1: '2x' is not a number"),
    ("Title\n1 2\n", "in:1: expected 2 numbers (x y), or a header"),
    ("x,y,name\n1,2,a\n3,4\n", "in:3: expected 3 fields"),
    ("x;y\n1;nan\n", "in:2: 'nan' is not a finite number"),
    ("1 2\n3 4".encode("utf-16")[:-1], "in:2: the file ends inside a character"),
    ("1 2\n".encode("utf-16") + b"\x00\xdc1\x00", "in:2: the UTF-16 or UTF-32 text is damaged"),
    (b"PK\3\4....", "in:1: the file is a zip archive"),
])
def test_an_ambiguous_or_damaged_file_is_refused_with_line_and_cause(geobound, content, message):
    geobound.write("in", content)
    assert message in pinned(geobound, "in", status=2)


def test_characters_may_straddle_the_chunks_of_a_long_utf16_file(geobound):
    geobound.write("in.csv", ("name,x,y\n" + "😀😀😀,1,2\n" * 60_000).encode("utf-16"))
    assert geobound("solve range --input in.csv --queries - --count", stdin="1 2 1 2\n").stdout == "60000\n"


def test_rings_scripts_and_suites_are_read_the_same_way(geobound):
    geobound.write("rings.csv", "Map 1\nlabel;x1;y1\n7;0;0;1,5;0;0;1,5\n".encode("utf-16"))
    assert geobound("solve locate --input rings.csv --queries -", stdin="x;y\n0,7;0,7\n0,8;0,8\n").stdout == "7\n\n"
    assert geobound("solve stab-dynamic --input -", stdin="+;0,5;1,5\n?;1,25\n?;1,75\n").stdout == "0\n\n"
    assert "not a number" in geobound("solve stab-dynamic --input -", stdin="? 1\n+ 0,5 1,5\n", status=2).stderr
    geobound.write("Köln.txt", "0 0 0\n")
    for encoding in ("utf-16", "cp1252", "utf-8-sig"):
        geobound.write("s.toml", '[[bench]]\r\nproblem = "hull"\r\ninput = "Köln.txt"\r\n'.encode(encoding))
        assert "/Köln.txt/n:1/" in geobound("run s.toml --dry-run").stdout


def test_shapefiles_give_points_segments_and_regions(geobound):
    with shapefile.Writer(geobound.folder / "points") as file:
        file.field("name")
        for x, y in POINTS:
            file.pointz(x, y, x * y)
            file.record("")
    pinned(geobound, "points.shp")
    assert geobound("solve hull --input points.shp").stdout == "dimension 2\n0 1 2\n"
    with shapefile.Writer(geobound.folder / "map", shapeType=shapefile.POLYGON) as file:
        file.field("name")
        file.null()
        file.record("")
        file.poly([SQUARE, [(1, 1), (2, 1), (2, 2), (1, 2), (1, 1)]])
        file.record("")
    assert geobound("solve locate --input map.shp --queries -", stdin="3 3\n1.5 1.5\n").stdout == "1\n\n"
    assert geobound("solve window --input map.shp --queries -", stdin="-1 -1 1 1\n").stdout == "1 4 5 8\n"

    shapes, index = ((geobound.folder / name).read_bytes() for name in ("points.shp", "points.shx"))
    for bad_shapes, bad_index, message in [
        (shapes[:-9], index, "bad.shp: the file ends after"), (shapes, index[:-8], "bad.shx: the file ends after"),
        (shapes, index[:24] + struct.pack(">I", 2**31 - 2) + index[28:], "bad.shx: the file ends after"),
        (shapes.replace(struct.pack("<d", 4), struct.pack("<d", float("inf"))), index, "bad.shp: record 2: "),
        (b"1 2\n" * 50, index, "bad.shp: "),
    ]:
        geobound.write("bad.shp", bad_shapes)
        geobound.write("bad.shx", bad_index)
        assert message in pinned(geobound, "bad.shp", status=2)
    (geobound.folder / "points.shx").unlink()
    assert ".shx file of the same name, is missing" in pinned(geobound, "points.shp", status=2)


@pytest.mark.parametrize("name, content", [
    ("a.off", b"OFF\n1000000000 0 0\n0 0 0\n"), ("a.stl", b" " * 80 + struct.pack("<I", 10**8)),
    ("a.ply", b"ply\nformat binary_little_endian 1.0\nelement vertex 1000000000\nproperty float x\nproperty float y\n"
              b"property float z\nend_header\n"),
])
def test_a_header_that_boasts_allocates_nothing(geobound, name, content):
    geobound.write(name, content)
    assert "ends after" in geobound(f"solve hull --input {name} --memory-limit 8MB", status=2).stderr


def test_nesting_past_the_limits_is_refused(geobound):
    geobound.write("deep.json", '{"a":' + "[" * 10**6)
    assert "deep.json:1: nested deeper" in pinned(geobound, "deep.json", status=3)
    for text, status in [("a" + ".a" * 10**5 + "=1", 3), ("a" + ".a" * 8000 + "=1", 2), ("a=" + "[" * 10**4, 2)]:
        geobound.write("s.toml", text)
        assert "s.toml:1: " in geobound("run s.toml --dry-run", status=status).stderr
