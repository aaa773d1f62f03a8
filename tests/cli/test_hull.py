"""`geobound solve hull`: the mesh formats that it reads and writes, its messages for bad files, and --measures."""

import gzip
import math
import struct

import pytest

POINTS = [(0, 0, 0), (1, 1, 1), (4, 0, 0), (0, 4, 0), (0, 0, -4), (0, 0, 4)]
HULL = "dimension 3\n2 3 5\n2 4 3\n2 5 4\n3 4 5\n"


def lines(pattern):
    return "".join(pattern.format(*point) for point in POINTS)


def ply_header(form, kind="float"):
    return (f"ply\nformat {form} 1.0\ncomment it's \"odd\nelement camera 1\nproperty list uchar short angles\n"
            f"element vertex 6\nproperty uchar red\nproperty {kind} z\nproperty {kind} x\nproperty {kind} y\n"
            "element face 0\nproperty list uchar int vertex_indices\nend_header\n")


def binary_ply(order, kind, code):
    form = {"<": "binary_little_endian", ">": "binary_big_endian"}[order]
    return ply_header(form, kind).encode() + struct.pack(order + "B2h", 2, 10, 13) + b"".join(
        struct.pack(f"{order}B3{code}", 10, z, x, y) for x, y, z in POINTS)


def binary_stl(points=POINTS):
    triangles = (struct.pack("<12fH", 0, 0, 0, *sum(points[i:i + 3], ()), 0) for i in (0, 3))
    return b"solid but binary\n".ljust(80) + struct.pack("<I", 2) + b"".join(triangles)


TEXT_PLY = ply_header("ascii") + "2 10 13\n" + lines("7 {2} {0} {1}\n")
FILES = [
    ("csv", "name,z,x,y\n" + lines("a,{2},{0},{1}\n")),
    ("off", "# made by hand\nCOFF\n\n6 1 0\n" + lines("{} {} {} 255 0 0 # red\n") + "3 0 1 2\n"),
    ("off", "OFF6 0 0\r\n" + lines("{} {} {}\r\n")),
    ("obj", "mtllib a.mtl\n" + lines("v {} {} \\\n {} 1\nvn 9 9 9\nvt 9 9\n") + "f 1/1 2/2 3/3\n"),
    ("ply", TEXT_PLY),
    ("ply", binary_ply("<", "float", "f")),
    ("ply", binary_ply(">", "float64", "d")),
    ("ply", binary_ply("<", "short", "h")),
    ("stl", "solid a\nfacet normal 0 0 1\nouter loop\n" + lines(" vertex {} {} {}\n") + "endloop\nendfacet\nendsolid"),
    ("stl", binary_stl()),
]


@pytest.mark.parametrize("extension, content", FILES)
def test_a_format_is_known_by_its_name_or_its_content(geobound, extension, content):
    geobound.write(f"a.{extension.upper()}", content)
    geobound.write("packed", gzip.compress(content if isinstance(content, bytes) else content.encode()))
    assert geobound(f"solve hull --input a.{extension.upper()}").stdout == HULL
    assert geobound("solve hull --input packed").stdout == HULL


def test_only_a_file_named_as_a_cloud_may_have_bare_extra_columns(geobound):
    for name in ["a.xyz", "a.txt"]:
        geobound.write(name, lines("{} {} {} 0 0 1\n"))
    assert geobound("solve hull --input a.xyz").stdout == HULL
    assert "a.txt:1: expected 3 numbers" in geobound("solve hull --input a.txt", status=2).stderr


@pytest.mark.parametrize("name, content, message", [
    ("a.off", "OFF\n3 0 0\n0 0 0\n", "a.off:3: the file ends after 1 of 3 vertices"),
    ("a.off", "OFF\n1 0 0\n0 0 0\n1 1 1\n", "a.off:4: there are more vertices"),
    ("a.off", "OFF\n2 1 0\n0 0 0\n3 0 0 0\n", "a.off:4: the file ends after 0 of 1 faces"),
    ("a.off", "OFF\n-1 0 0\n", "a.off:2: '-1' is not a count"),
    ("a.off", "4OFF\n", "a.off:1: '4OFF' is not OFF in three dimensions"),
    ("a.obj", "v 0 0 0\nv 1 nan 1\n", "a.obj:2: 'nan' is not a finite number"),
    ("a.obj", "v 0 0\n", "a.obj:1: a vertex needs 3 numbers"),
    ("a.obj", "1 2 3\n", "a.obj:1: '1' is not a statement"),
    ("a.ply", TEXT_PLY.replace("float y", "float w"), "no property 'y'"),
    ("a.ply", TEXT_PLY.replace("7 1 1 1", "7 1 1"), "a.ply:16: the line has fewer values"),
    ("a.ply", TEXT_PLY + "7 9 9 9\n", "a.ply:21: there are more lines"),
    ("a.ply", binary_ply("<", "float", "f")[:-2], "a.ply: vertex 6: the file ends"),
    ("a.stl", binary_stl()[:-9], "a.stl: the file ends after 1 of 2 triangles"),
    ("a.stl", binary_stl(POINTS[:5] + [(0, math.inf, 0)]), "a.stl: triangle 2: a coordinate is not a finite"),
    ("a.stl", "solid\nvertex 0 0 0\n", "a.stl:2: the file ends before 'endsolid'"),
])
def test_a_bad_mesh_names_the_place_and_the_cause(geobound, name, content, message):
    geobound.write(name, content)
    run = geobound(f"solve hull --input {name}", status=2)
    assert message in run.stderr and not run.stdout


@pytest.mark.parametrize("extension, face", [("off", "3 0 1 3"), ("obj", "f 1 2 4"), ("ply", "3 0 1 3")])
def test_a_saved_hull_reads_back_with_the_same_measures(geobound, extension, face):
    geobound("generate hull --workload gaussian --n 500 --out .")
    measures = geobound(f"solve hull --input input.txt --measures --mesh a.{extension}").stdout
    assert geobound(f"solve hull --input a.{extension} --measures").stdout == measures
    assert geobound(f"solve hull --input - --mesh a.{extension}", stdin=lines("{} {} {}\n")).stdout == HULL
    assert face in (geobound.folder / f"a.{extension}").read_text().splitlines()


def test_measures_of_a_solid_and_of_a_polygon(geobound):
    cube = "".join(f"{x} {y} {z}\n" for x in (0, 1) for y in (0, 2) for z in (0, 3))
    assert geobound("solve hull --input - --measures", stdin=cube).stdout == (
        "dimension 3\nvertices 8\nedges 12\nfacets 6\nvolume 6\narea 22\n")
    assert geobound("solve hull --input - --measures", stdin=cube[:24]).stdout == (
        "dimension 2\nvertices 4\nedges 4\nfacets 1\nvolume 0\narea 6\n")


def test_a_mesh_needs_a_hull_a_known_name_and_another_file_than_the_input(geobound):
    geobound.write("a.obj", "v 0 0 0\nv 0 0 0\n")
    assert "ends in .off" in geobound("solve hull --input a.obj --mesh b.stl", status=2).stderr
    assert "replace the input" in geobound("solve hull --input a.obj --mesh ./a.obj", status=2).stderr
    assert "no solid" in geobound("solve union-area --input - --measures", status=2).stderr
