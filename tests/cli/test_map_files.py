"""Maps that are read through GDAL. Most are written by its ogr2ogr."""

import json
import re
import shutil
import subprocess
import zipfile

import pytest
import shapefile

pytestmark = pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed")

PROBES = "1 1\n11 1\n2.5 2.5\n"
NAMES = ["Köln", "nowhere", "east"]


def square(x, y, side):
    """Clockwise, as the outer ring of a shapefile must be."""
    return [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]]


def convert(geobound, name, *options, source="source.json", with_null=True):
    shapes = [[square(0, 0, 4), square(2, 2, 1)], None, [square(10, 0, 4)]]
    geobound.write("source.json", json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"town": town, "size": 0.1},
         "geometry": rings and {"type": "Polygon", "coordinates": rings}}
        for town, rings in zip(NAMES, shapes) if rings or with_null]}))
    subprocess.run(["ogr2ogr", name, source, *options], cwd=geobound.folder, check=True, capture_output=True)


def locate(geobound, name, *options, status=0):
    return geobound("solve locate --queries - --input", name, *options, stdin=PROBES, status=status)


def pack(geobound, members):
    with zipfile.ZipFile(geobound.folder / "maps.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for member, name in members.items():
            archive.write(geobound.folder / name, member)


def placemark(name, coordinates):
    return f"<Placemark><name>{name}</name><Point><coordinates>{coordinates}</coordinates></Point></Placemark>\n"


@pytest.mark.parametrize("name, options", [
    ("m.shp", ()), ("m.gpkg", ()), ("m.kml", ("-f", "KML")), ("m.kmz", ("-f", "LIBKML")), ("m.shp.zip", ()),
    ("m.csv", ("-lco", "GEOMETRY=AS_WKT")), ("m.geojsons", ())])
def test_every_format_gives_the_same_answers(geobound, name, options):
    convert(geobound, name, *options)
    assert locate(geobound, name).stdout == "0\n2\n\n"
    assert locate(geobound, name, "--label", "town").stdout == "Köln\neast\n\n"
    assert locate(geobound, name, "--label", "size").stdout == "0.1\n0.1\n\n"
    assert "'town'" in locate(geobound, name, "--label", "city", status=2).stderr
    assert geobound("solve range --queries - --input", name, stdin="9 -1 11 1\n").stdout == "9\n"


@pytest.mark.parametrize("name, options", [
    ("m.fgb", ("-lco", "SPATIAL_INDEX=NO")), ("m.gpkg", ()), ("m.kml", ()), ("m.shp.zip", ())])
def test_a_map_may_be_piped_but_not_cut_short(geobound, name, options):
    convert(geobound, name, *options, with_null=False)
    geobound.write("q.txt", PROBES)
    whole = (geobound.folder / name).read_bytes()
    run = subprocess.run([geobound.path, *"solve locate --input - --queries q.txt".split()], input=whole,
                         cwd=geobound.folder, capture_output=True)
    assert run.stdout == b"0\n1\n\n"
    for length in (20, len(whole) // 2, len(whole) * 9 // 10):
        geobound.write(name, whole[:length])
        assert name in locate(geobound, name, status=2).stderr


def test_layers(geobound):
    convert(geobound, "m.gpkg", "-nln", "all")
    convert(geobound, "m.gpkg", "-update", "-nln", "notes", "-nlt", "NONE")
    assert locate(geobound, "m.gpkg", "--label", "fid").stdout == "1\n3\n\n"
    convert(geobound, "m.gpkg", "-update", "-nln", "some", with_null=False)
    assert "from 'all', 'some'" in locate(geobound, "m.gpkg", status=2).stderr
    assert locate(geobound, "m.gpkg", "--layer", "some").stdout == "0\n1\n\n"
    assert "no layer 'none'" in locate(geobound, "m.gpkg", "--layer", "none", status=2).stderr


def test_the_files_of_a_shapefile(geobound):
    convert(geobound, "m.shp")
    members = {f"{folder}.{part}": f"m.{part.lower()}" for part in ("Shp", "sHx", "DBF")
               for folder in ("data/towns", "__MACOSX/data/._towns")}
    pack(geobound, members)
    assert locate(geobound, "maps.zip", "--label", "town").stdout == "Köln\neast\n\n"
    pack(geobound, members | {"b.shp": "m.shp", "b.shx": "m.shx"})
    assert "'towns', 'b'" in locate(geobound, "maps.zip", status=2).stderr
    assert locate(geobound, "maps.zip", "--layer", "b").stdout == "0\n2\n\n"
    for part in ("dbf", "shx", "prj"):
        assert "m.shp" in locate(geobound, f"m.{part}", status=2).stderr
    shutil.copy(geobound.folder / "m.shp", geobound.folder / "n.Shp")
    shutil.copy(geobound.folder / "m.shx", geobound.folder / "n.sHX")
    assert locate(geobound, "n.Shp").stdout == "0\n2\n\n"


def test_deleted_and_missing_rows_shift_no_id(geobound):
    convert(geobound, "m.shp")
    table = (geobound.folder / "m.dbf").read_bytes()
    geobound.write("m.dbf", table.replace(b" K\xf6ln", b"*K\xf6ln"))
    assert locate(geobound, "m.shp").stdout == "\n2\n\n"
    geobound.write("m.dbf", table[:-50])
    run = locate(geobound, "m.shp")
    assert (run.stdout, "one row for each" in run.stderr) == ("0\n2\n\n", True)
    locate(geobound, "m.shp", "--label", "town", status=2)


@pytest.mark.parametrize("step", [1, -1])
def test_holes_find_their_polygon_whichever_way_the_rings_run(geobound, step):
    with shapefile.Writer(geobound.folder / "m") as file:
        file.field("name")
        file.poly([ring[::step] for ring in (square(0, 0, 4), square(10, 0, 4), square(2, 2, 1)[::-1])])
        file.record("")
    assert locate(geobound, "m.shp").stdout == "0\n0\n\n"


def hole(x, y, side):
    return square(x, y, side)[::-1]


def write_shape(geobound, rings):
    with shapefile.Writer(geobound.folder / "m") as file:
        file.field("name")
        file.poly(rings)
        file.record("")


@pytest.mark.parametrize("rings, answer", [
    ([square(0, 0, 4), hole(0.5, 0.5, 1)] * 2, "\n\n0\n"),
    ([square(0, 0, 4), hole(0.5, 0.5, 1), square(-1, -1, 4), hole(0.25, 0.25, 2)], "\n\n0\n"),
    ([square(-5, -5, 11), hole(0.5, 0.5, 1), square(0, 0, 4)], "0\n\n0\n"),
    ([hole(0.5, 0.5, 1), square(10, 0, 4), square(0, 0, 4)], "\n0\n0\n"),
    ([square(0, 0, 4), square(-9, -9, 30), hole(-1, -1, 6), hole(0.5, 0.5, 1)], "\n0\n0\n"),
])
def test_a_hole_belongs_to_the_polygon_before_it_if_that_contains_it(geobound, rings, answer):
    write_shape(geobound, rings)
    assert locate(geobound, "m.shp").stdout == answer


def test_a_late_hole_keeps_its_place_among_the_ids(geobound):
    write_shape(geobound, [square(0, 0, 4), square(10, 0, 4), hole(2, 2, 1)])
    for problem in ("range", "window"):
        assert geobound(f"solve {problem} --input m.shp --queries -", stdin="1 1 3 3\n").stdout == "8 9 10 11\n"


def test_kml_keeps_its_order_across_folders(geobound):
    text = (f"<kml><Document>{placemark('a', '0,0')}<Folder><name>R &amp; D</name>{placemark('b', '1, 1,0')}"
            f"<Folder>{placemark('c', '2,2')}</Folder></Folder><!-- {placemark('x', '2,2')} -->"
            f"<Placemark/>{placemark('d', '3,3')}</Document></kml>")

    def search(text, *options, status=0):
        geobound.write("m.kml", text)
        return geobound("solve range --input m.kml --queries -", *options, stdin="2 2 3 3\n", status=status)

    assert search(text).stdout == "2 4\n"
    assert search(text, "--label", "name").stdout == "c d\n"
    assert search(text, "--layer", "R & D").stdout == "1\n"
    assert "m.kml:3: 'x' is not a number" in search(text.replace("2,2", "2,x"), status=2).stderr
    assert "only one geometry" in search(text.replace("</Point>", "</Point><Point></Point>"), status=2).stderr
    assert search("<kml><Document/></kml>").stdout == "\n"
    geobound.write("other.kml", text)
    link = "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink></Document>"
    assert "NetworkLink" in search(text.replace("</Document>", link), status=2).stderr


def test_only_the_named_file_is_read(geobound):
    convert(geobound, "m.gpkg")
    pointer = ('<OGRVRTDataSource><OGRVRTLayer name="source"><SrcDataSource>m.gpkg</SrcDataSource></OGRVRTLayer>'
               "</OGRVRTDataSource>")
    for name in ("m.vrt", "disguised.gpkg"):
        geobound.write(name, pointer)
        assert "other sources" in locate(geobound, name, status=2).stderr
    pack(geobound, {"m.gpkg": "m.vrt"})
    locate(geobound, "maps.zip", status=2)
    pack(geobound, {"m.gpkg": "m.gpkg"})
    assert locate(geobound, "maps.zip").stdout == "0\n2\n\n"
    for name in ("/vsizip/maps.zip/m.gpkg", "GPKG:m.gpkg"):
        assert "cannot open" in locate(geobound, name, status=2).stderr


def test_curves_are_refused_by_name(geobound):
    geobound.write("c.csv", 'id,WKT\n1,"CURVEPOLYGON (CIRCULARSTRING (0 0,2 0,0 0))"\n')
    convert(geobound, "m.gpkg", source="c.csv")
    assert "m.gpkg: record 1: a CURVEPOLYGON is a curve" in locate(geobound, "m.gpkg", status=2).stderr


@pytest.mark.parametrize("first, second, warns", [
    ("EPSG:4326", "OGC:CRS84", False), ("EPSG:4326", "EPSG:4979", False), ("EPSG:25832", "EPSG:25832", False),
    ("EPSG:25832", "EPSG:25833", True), ("EPSG:4269", None, False), ("EPSG:3857", None, True),
    ("+proj=laea +lat_0=7 +datum=WGS84", "+proj=laea +lat_0=7 +datum=WGS84", False)])
def test_coordinate_systems_are_compared_across_formats(geobound, first, second, warns):
    convert(geobound, "m.shp", "-a_srs", first)
    if second:
        convert(geobound, "q.gpkg", "-a_srs", second)
    run = geobound("solve locate --input m.shp --queries", "q.gpkg" if second else "source.json")
    assert ("coordinate systems" in run.stderr) == warns


def test_without_gdal_the_message_says_what_to_install(geobound, monkeypatch):
    convert(geobound, "m.gpkg")
    for name in set(re.findall(rb"libgdal\.so[.0-9]*", geobound.path.read_bytes())):
        geobound.write("libraries/" + name.decode(), "not a library")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(geobound.folder / "libraries"))
    assert re.search("GeoPackage needs GDAL.*libgdal-dev", locate(geobound, "m.gpkg", status=2).stderr)
    assert locate(geobound, "source.json").stdout == "0\n2\n\n"
