"""Point clouds: Qhull's input, scanners' text, PCD, and the formats that are only named."""

import math
import struct
import subprocess

import pytest

POINTS = [(0, 0, 0), (1, 1, 1), (4, 0, 0), (0, 4, 0), (0, 0, -4), (0, 0, 4)]
HULL = "dimension 3\n2 3 5\n2 4 3\n2 5 4\n3 4 5\n"
GAPPED = [POINTS[0], (math.nan,) * 3, *POINTS[2:]]


def rows(pattern="{} {} {}\n", points=POINTS):
    return "".join(pattern.format(*point) for point in points)


def pcd(data, size=4, kind="F", points=6):
    return (f"# .PCD v0.7\nVERSION 0.7\nFIELDS normal z x y\nSIZE 1 {size} {size} {size}\nTYPE U {kind} {kind} {kind}\n"
            f"COUNT 2 1 1 1\nWIDTH {points}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {points}\nDATA {data}\n")


def binary_pcd(code="f", kind="F", points=POINTS, count=6):
    return pcd("binary", struct.calcsize(code), kind, count).encode() + b"".join(
        struct.pack(f"<2B3{code}", 10, 13, z, x, y) for x, y, z in points)


def compressed_pcd(points=POINTS, count=6):
    """In LZF, a byte n below 32 means that n + 1 bytes follow as they are, and E0 02 00 repeats a byte 11 times."""
    values = b"".join(struct.pack("<f", point[axis]) for axis in (2, 0, 1) for point in points)
    packed = b"\x00\x07\xe0\x02\x00" + b"".join(b"\x17" + values[i:i + 24] for i in (0, 24, 48))
    return pcd("binary_compressed", points=count).encode() + struct.pack("<2I", len(packed), 84) + packed


def ply(points):
    return ("ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n"
            "end_header\n" + rows(points=points))


PTS_ROW = "{} {} {} -12 1 2 3\n"
KNOWN_BY_CONTENT = [
    *(("txt", top + rows()) for top in [
        "3 rbox 6 D3\n6\n", "3\n6\n", "6\n3\n", "3 6\n", "6 3 points\n", "my points\n3\n# six\n6 of them\n", "6\n"]),
    ("txt", "3\n6\n" + rows("{} {} {} ") + "\n"),
    ("pts", "6\r\n" + rows(PTS_ROW)),
    ("pts", "0\n2\n" + rows(PTS_ROW, POINTS[:2]) + "0\n\n4\n" + rows(PTS_ROW, POINTS[2:])),
    ("pts", "3\n" + rows(points=POINTS[:3]) + "3\n" + rows(points=POINTS[3:])),
    ("asc", "//X Y Z R G B\n6\n" + rows("{} {} {} 1 2 3\n")),
    ("asc", "//R,Z,X,Y\n6\n" + rows("9,{2},{0},{1}\n")),
    ("asc", "//X;Y;Z;Scalar field\n6\n" + rows("{},0;{};{};0,5\n")),
    ("asc", "//X Y Z Scalar field\n" + rows("{} {} {} 1\n")),
    *(("asc", "//X Y Z Coord. Z\n" + count + rows("{} {} {} 1\n")) for count in ["", "6\n"]),
    ("pcd", pcd("ascii") + rows("7 7 {2} {0} {1}\n")),
    ("pcd", binary_pcd() + bytes(100)),
    ("pcd", binary_pcd("d")),
    ("pcd", binary_pcd("h", "I")),
    ("pcd", compressed_pcd()),
]


@pytest.mark.parametrize("extension, content", KNOWN_BY_CONTENT, ids=range(len(KNOWN_BY_CONTENT)))
def test_a_cloud_is_known_with_or_without_its_extension(geobound, extension, content):
    for name in [f"a.{extension}", "a"]:
        geobound.write(name, content)
        run = geobound(f"solve hull --input {name}")
        assert (run.stdout, run.stderr) == (HULL, "")


@pytest.mark.parametrize("name, content", [
    ("a.xyzn", rows("{} {} {} 0 0 1\n")),
    ("a.XYZRGB", rows("{}\t{}\t{}\t.5\t.5\t1\n")),
    ("a.asc", rows("{}, {}, {}, 7\n")),
    ("a.asc", "//X Y Z R G B\n" + rows("{} {} {} 1 2 3\n")),
    ("a.asc", "// made by hand\n//\n" + rows("{} {} {} 7\n")),
    ("a.asc", "// a survey\n//id easting northing height\n" + rows("7 {} {} {}\n")),
    ("a.pts", rows(PTS_ROW)),
    ("a.xyz", "6\n" + rows("{},{},{},7\n")),
    ("a.xyz", "# id x y z\n" + rows("7 {} {} {}\n")),
    ("a.txt", "2024 survey\n6\nx y z\n" + rows()),
    ("a.txt", "g lon lat alt\n" + rows("7 {} {} {}\n")),
])
def test_further_columns_are_passed_over(geobound, name, content):
    geobound.write(name, content)
    assert geobound(f"solve hull --input {name}").stdout == HULL


def test_a_doubtful_guess_is_announced(geobound):
    run = geobound("solve hull --input -", stdin="6\n" + rows("{} {} {} 7\n"))
    assert run.stdout == HULL and "read as PTS" in run.stderr
    geobound.write("q", "0 0 9 9\n")
    run = geobound("solve range --input - --queries q", stdin="2 3\n1 1\n2 2\n3 3\n")
    assert run.stdout == "0 1 2 3\n" and "Qhull" in run.stderr


@pytest.mark.parametrize("content", [
    pcd("ascii") + rows("7 7 {2} {0} {1}\n", GAPPED), binary_pcd(points=GAPPED), compressed_pcd(GAPPED), ply(GAPPED),
    "6\n" + rows(PTS_ROW, GAPPED)], ids=range(5))
def test_a_missing_return_keeps_its_id(geobound, content):
    geobound.write("a", content)
    geobound.write("q", "-9 -9 -9 9 9 9\n")
    run = geobound("solve hull --input a")
    assert run.stdout == HULL and "1 record has no location" in run.stderr
    assert geobound("solve range3d --input a --queries q").stdout == "0 2 3 4 5\n"
    assert geobound("solve enclosure3d --input q --queries a").stdout == "0\n\n0\n0\n0\n0\n"
    assert "--strict" in geobound("solve hull --input a --strict", status=2).stderr


@pytest.mark.parametrize("name, rest", [("a.xyz", ""), ("a.xyzn", " nan 0 1"), ("a.asc", " 7"), ("a.pts", " 7 1 2 3")])
def test_a_scan_needs_no_count_to_have_missing_returns(geobound, name, rest):
    geobound.write(name, rows("{} {} {}" + rest + "\n", [GAPPED[1], *GAPPED]))
    run = geobound(f"solve range3d --input {name} --queries -", stdin="-9 -9 -9 9 9 9\n")
    assert run.stdout == "1 3 4 5 6\n" and "2 records have no location" in run.stderr


def test_ids_hold_across_the_pieces_of_a_large_file(geobound):
    scan = "20000\n" + "".join(f"{i} 0 0 1\n" if i % 7 else "nan nan nan 0\n" for i in range(20000))
    geobound.write("a.pts", scan * 2)
    geobound.write("q", "19998 0 0 19999 0 0\n")
    assert geobound("solve range3d --input a.pts --queries q").stdout == "19998 39998\n"


def test_the_output_of_rbox_has_the_vertices_that_qconvex_finds(geobound):
    points = subprocess.check_output(["rbox", "300", "D3"], text=True)
    vertices = subprocess.check_output(["qconvex", "Fx"], input=points, text=True).split()[1:]
    assert set(geobound("solve hull --input -", stdin=points).stdout.split()[2:]) == set(vertices)


def test_planar_problems_read_clouds(geobound):
    geobound.write("q", "1 0 9 9\n")
    assert geobound("solve range --input - --queries q", stdin="2 rbox 3 D2\n3\n0 0\n1 1\n4 0\n").stdout == "1 2\n"
    geobound.write("a.pts", "6\n" + rows(PTS_ROW))
    assert geobound("solve range --input a.pts --columns 1,2 --queries q").stdout == "1 2\n"


BAD = [
    ("a", "3 rbox\n7\n" + rows(), "a:2: the count of points is 7, but 6 follow"),
    ("a", "3 5\n" + rows(), "a:1: the count of points is 5, but 6 follow"),
    ("a", "3 rbox\n5\n", "a:2: the count of points is 5, but 0 follow"),
    ("a", "4 rbox\n6\n" + rows("{} {} {} 1\n"), "a:1: these are Qhull's points of dimension 4"),
    ("a", "2\n6\n" + rows("{} {}\n"), "a:1: these are Qhull's points of dimension 2"),
    ("a", rows(points=GAPPED), "a:2: 'nan'"),
    ("a.pts", "5\n" + rows() + "6\n" + rows(), "a.pts:1: the count of points is 5, but 6 follow"),
    ("a.pts", "6\n" + rows() + "7\n" + rows(), "a.pts:8: the count of points is 7, but 6 follow"),
    ("a.pts", "7\n" + rows(PTS_ROW) + "1 2 3\n", "a.pts:8: expected 7 values, found 3"),
    ("a.asc", "//Scalar field X Y Z R\n1\n7 1 2 3 9\n", "no column 'x'"),
    ("a.asc", "//Scalar field X Y Z R\n7 1 2 3 9\n", "a.asc:2: expected 6 fields"),
    ("a.pts", "1\n1 2 inf\n", "a.pts:2: 'inf'"),
    ("a.pcd", pcd("ascii", points=7) + rows("7 7 {2} {0} {1}\n"), "the count of points is 7, but 6 follow"),
    ("a.pcd", pcd("ascii").replace("HEIGHT 1", "HEIGHT 2"), "WIDTH times HEIGHT is 12"),
    ("a.pcd", pcd("ascii").replace(" z ", " w "), "no column 'z'"),
    ("a.pcd", binary_pcd()[:-1], "the file ends after 5 of 6 points"),
    ("a.pcd", binary_pcd(count=5), "the count of points is 5, but more follow"),
    ("a.pcd", compressed_pcd(count=5), "does not hold 5 points"),
    ("a.pcd", compressed_pcd().replace(b"\xe0\x02\x00", b"\xe0\x02\x09"), "damaged"),
    ("a.asc", "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n4 5 6\n", "ESRI ASCII grid"),
    ("a", b"LASF" + bytes(300), "LAS and LAZ"),
    ("a", b"ASTM-E57" + bytes(300), "E57"),
    ("a", "3\n2\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n" + rows("{} {} {} .5\n"), "PTX"),
]


@pytest.mark.parametrize("name, content, message", BAD, ids=range(len(BAD)))
def test_a_bad_cloud_names_the_cause(geobound, name, content, message):
    geobound.write(name, content)
    run = geobound(f"solve hull --input {name}", status=2)
    assert message in run.stderr and not run.stdout


@pytest.mark.parametrize("name, start", [("a.pcd", ""), ("a.stl", "solid\n"), ("a.ply", "ply\n"), ("a.off", "")])
def test_a_spreadsheet_error_in_place_of_a_keyword_is_refused(geobound, name, start):
    geobound.write(name, start + "#N/A\n")
    assert f"{name}:" in geobound(f"solve hull --input {name}", status=2).stderr
