"""Tables with gaps, row names, labels and several pairs of coordinates, small and large, plain and compressed."""

import bz2
import gzip
import json
import lzma
import random
import subprocess

import pytest

PINS = "1 2 1 2\n3 4 3 4\n"  # Two boxes that hold just the points (1, 2) and (3, 4).


def found(geobound, content, options="", status=0):
    geobound.write("in", content)
    return geobound(f"solve range --input in --queries - {options}", stdin=PINS, status=status)


def packed_by(*command):
    return lambda data: subprocess.run(command, input=data, capture_output=True, check=True).stdout


PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "zstd": packed_by("zstd")}


@pytest.mark.parametrize("gap", ["NA,NA", ",", "N/A,7", "7,#N/A", "null,NULL", "None,", "NaN,nan", '"",""', r"\N,\N",
                                 "<Null>,<Null>", ".,."])
def test_a_row_with_no_location_keeps_its_id_and_its_line(geobound, gap):
    text = f"town,lon,lat\nAyr,{gap}\nBath,1,2\n#3,{gap}\nDeal,3,4\nEly,{gap}\n"
    run = found(geobound, text)
    assert run.stdout == "1\n3\n"
    assert run.stderr.count("\n") == 1 and "in:2: 3 records have no location" in run.stderr
    assert geobound("solve locate --input - --queries in", stdin="8 0 0 9 0 0 9\n").stdout == "\n8\n\n8\n\n"
    assert "in:2: " in found(geobound, text, "--strict", status=2).stderr


@pytest.mark.parametrize("text, options", [
    ("NA NA\n1 2\n5 NA\n3 4\n", ""), ("#N/A,#N/A\n1,2\n#N/A,#N/A\n3,4\n", ""), ("\t7\n1\t2\n7\t\n3\t4\n", ""),
    ("a,,\nb,1,2\nc,NA,NA\nd,3,4\n", "--columns 2,3"), ("Title,,\nn,p,q\na,,\nb,1,2\nc,,\nd,3,4\n", "--columns 2,3"),
    ("# x y\nnan nan\n1 2\nnan 5\n3 4\n", ""), ('"x" "y"\n"1" NA NA\n"2" 1 2\n"5" NA 0\n"9" 3 4\n', ""),
])
def test_gaps_may_come_first_and_need_no_header(geobound, text, options):
    assert found(geobound, text, options).stdout == "1\n3\n"


def test_many_gaps_before_the_first_complete_row_are_no_title(geobound):
    assert found(geobound, "NA NA\n" * 100 + "1 2\n").stdout == "100\n\n"


def test_an_empty_row_is_no_record_but_is_reported_between_records(geobound):
    run = found(geobound, "x,y\n,\n1,2\n,\n\n3,4\n,\n")
    assert run.stdout == "0\n1\n" and "in:4: 2 empty rows" in run.stderr
    assert found(geobound, "x,y\n\n1,2\n3,4\n,\n\n").stderr == found(geobound, "1 2\n\n3 4\n").stderr == ""
    geobound.write("in", "0 9\n")
    run = geobound("solve stab --input in --queries -", stdin='x\n1\n""\n\n2\n')
    assert run.stdout == "0\n\n0\n" and ":4: an empty row" in run.stderr


@pytest.mark.parametrize("text", [
    '"y" "x"\n"a" 2 1\n"b" 4 3\n', '"","x","y"\n"7",1,2\n"8",3,4\n',
    '"","X","lon","lat"\n"1",8,1,2\n"2",9,3,4\n', "decimalLatitude,decimalLongitude\n2,1\n4,3\n",
    "lon_dd;lat_dd\n1;2\n3;4\n", "POINT_X,POINT_Y\n1,2\n3,4\n", "Northing (m),Easting (m)\n2,1\n4,3\n",
    "stop_lat,stop_lon\n2,1\n4,3\n", "nx ny x y\n0 0 1 2\n0 0 3 4\n", "//X Y Z\n2\n1 2 0\n3 4 0\n",
    "lon,lat,lon_error,lat_error\n1,2,0,0\n3,4,0,0\n", "#name,y,x\na,2,1\nb,4,3\n",
])
def test_common_headers_are_understood_without_a_warning(geobound, text):
    run = found(geobound, text)
    assert (run.stdout, run.stderr) == ("0\n1\n", "")


@pytest.mark.parametrize("text", [
    '"name","lon","lat","pop","geometry"\n"a",1,2,70,c(1, 2)\n"b",3,4,80,c(3, 4)\n',
    '"geometry" "x" "y"\n"1" list(c(0, 1), c(2, 3)) 1 2\n"2" c(3, 4) 3 4\n', '"id" "x" "y"\n"1" 7 1 2\n"2" 8 3 4\n',
    '"name" "x" "y" "day"\n"1" "a" 1 2 2020-01-01\n"2" "b" 3 4 2020-01-02\n',
])
def test_tables_from_r_are_read(geobound, text):
    run = found(geobound, text)
    assert (run.stdout, run.stderr) == ("0\n1\n", "")


@pytest.mark.parametrize("text", ["x y\n1 1 2\n2 3 4\n", "x,y\na,1,2\nb,3,4\n", "name x y\n1 a 1 2\n2 b 3 4\n"])
def test_row_names_without_quotes_get_a_warning(geobound, text):
    run = found(geobound, text)
    assert run.stdout == "0\n1\n" and "row name" in run.stderr


@pytest.mark.parametrize("text", [
    "id\tx\ty\n1\t5\t5\t70\n2\t1\t1\t80\n", "t x y z date\n1 5 5 7 2020-01-01 10:00\n2 1 1 8 2020-01-01 11:00\n",
    "town x y pop\nAyr 5 5 70 9\n", "id name x y\n1 a 5 5 70\n2 b 1 1 80\n", '"name","x","y"\n"a",5,5,70\n',
    '"k" "x" "y" "z" "date"\n"a" 5 5 70 2020-01-01 10:00:00\n', '"k","x","y"\n"1","5","5","70"\n',
])
def test_a_stray_field_is_not_taken_for_a_row_name(geobound, text):
    assert "in:2: expected" in found(geobound, text, status=2).stderr


def test_under_a_header_no_record_needs_a_location(geobound):
    geobound.write("in", "n,lon,lat\na,,\nb,NA,NA\n")
    run = geobound("solve locate --input - --queries in", stdin="8 0 0 9 0 0 9\n")
    assert run.stdout == "\n\n" and "in:2: 2 records have no location" in run.stderr
    assert found(geobound, "n,lon,lat\na,,\n").stdout == "\n\n"


def test_the_edges_of_a_grid_cell_make_a_box(geobound):
    geobound.write("in", "1 2\n1 4\n")
    assert geobound("solve range --input in --queries -", stdin="id,left,top,right,bottom\n1,0,3,2,1\n").stdout == "0\n"


def test_chromosomes_are_not_mixed_unless_the_user_says_so(geobound):
    geobound.write("in", "chr,pos\nchr1,5\nchr2,5\n")
    geobound.write("q", "seqnames,start,end\nchr2,1,9\n")
    line = "solve range1d --input in --queries q"
    assert "in:1: the column 'chr'" in geobound(f"{line} --query-columns 2,3", status=2).stderr
    assert "q:1: the column 'seqnames'" in geobound(f"{line} --columns pos", status=2).stderr
    assert geobound(f"{line} --columns pos --query-chromosome-column none").stdout == "0 1\n"


@pytest.mark.parametrize("problem, text", [
    ("range1d", "chr,pos\nchr1,5\n"), ("range", "POINT (1 2)\n"), ("range3d", "1\n1 2 3\n"),
    ("locate", "8 0 0 9 0 0 9\n")])
def test_only_problems_with_chromosomes_take_a_column_of_them(geobound, problem, text):
    geobound.write("in", text)
    run = geobound(f"solve {problem} --input in --queries - --chromosome-column chr", status=2)
    assert "only `stab` and `overlap`" in run.stderr


@pytest.mark.parametrize("system, table, warns", [
    ("EPSG:3857", "lon,lat\n,\nNA,NA\n1,2\n", True), ("EPSG:3857", "x,y\n1,2\n", False),
    ("EPSG:3857", "lon,lat\n5e5,4e6\n", False), ("EPSG:4269", "stop_lon,stop_lat\n1,2\n", False),
    ("EPSG:27700", "easting,northing\n5e5,2e5\n", False), ("EPSG:4326", "easting,northing\n1,2\n", True),
    (None, "easting,northing\n5e5,2e5\n", True), (None, "easting,northing\n1,2\n", False),
    (None, "lon,lat\n1,2\n", False),
])
def test_column_names_tell_the_kind_of_coordinate_system(geobound, system, table, warns):
    crs = system and {"type": "name", "properties": {"name": system}}
    geobound.write("map", json.dumps({"type": "Polygon", "crs": crs, "coordinates": [[[0, 0], [9, 0], [0, 9]]]}))
    assert ("coordinate systems" in geobound("solve locate --input map --queries -", stdin=table).stderr) == warns


@pytest.mark.parametrize("text, unread", [
    ("X,Y,X_1,Y_1\n1,2,3,4\n", "'X_1,Y_1'"), ("X,Y,WKT\n1,2,\n", "'WKT'"), ("X,Y,shape\n1,2,POINT (3 4)\n", "'shape'")])
def test_another_location_in_the_row_is_named(geobound, text, unread):
    run = found(geobound, text)
    assert run.stdout == "0\n\n" and unread in run.stderr
    assert found(geobound, text, "--columns X,Y").stderr == ""


def test_a_second_pair_of_coordinates_is_named(geobound):
    text = "Lat,Lon,X,Y\n4,3,1,2\n"
    run = found(geobound, text)
    assert run.stdout == "0\n\n" and "reading 'X,Y', not 'Lon,Lat'" in run.stderr
    run = found(geobound, text, "--columns lon,lat")
    assert (run.stdout, run.stderr) == ("\n0\n", "")


@pytest.mark.parametrize("content, options, message", [
    ("Trips\nfrom_lon,from_lat,to_lon,to_lat\n1,2,3,4\n", "", "in:2: the coordinates may be 'from_lon,from_lat' or"),
    ("lat_deg,lat_min,lon_deg,lon_min\n1,2,3,4\n", "", "in:1: degrees and minutes"),
    ("nan nan\n", "", "in:1: 'nan' is not a finite number"),
    ("NA NA\n", "", "no record here has a location"),
    ("1 2\nnan 4\n", "", "in:2: 'nan' is not a finite number"),
    ("x,y\n1,2\ninf,4\n", "", "in:3: 'inf' is not a finite number"),
    ("x,y\n1,2\nNA,four\n", "", "in:3: 'four' is not a number"),
    ("x,y\n1,2\n#VALUE!,4\n", "", "in:3: '#VALUE!' is not a number"),
    ("x y\n1 2 3\n4 5 6\n", "", "in:3: the rows have one field more"),
    ("x,y\n1,5,2\n2,5,4\n", "", "in:2: expected 2 fields"),
    ("x,y\n1,2\n", "--label town", "no column 'town' among 'x', 'y'"),
    ("x,y\n1,2\n", "--layer towns", "a table has no layers"),
    (b"\x93NUMPY\1\0v\0{}\n", "", "binary data (NumPy)"),
    ("<html>\n<p>Not found</p>\n", "", "XML or HTML"),
])
def test_a_table_that_leaves_doubt_is_refused(geobound, content, options, message):
    assert message in found(geobound, content, options, status=2).stderr


@pytest.mark.parametrize("label, answer", [("Town", 'Aÿr\nThe "Deal"\n'), ("2", "1\n3\n")])
def test_any_column_gives_labels(geobound, label, answer):
    assert found(geobound, 'town,x,y\nAÿr,1,2\nBath,,\n"The ""Deal""",3,4\n', f"--label {label}").stdout == answer


@pytest.mark.parametrize("kind", PACKERS)
def test_compressed_streams_may_be_joined_but_not_cut_or_damaged(geobound, kind):
    data = PACKERS[kind](b"1 2\n3") + PACKERS[kind](b" 4\n")
    assert found(geobound, data).stdout == "0\n1\n"
    assert f"the {kind} data is cut short" in found(geobound, data[:-3], status=2).stderr
    assert f"the {kind} data is damaged" in found(geobound, data + b"5 6\n" * 9, status=2).stderr


def test_bgzf_without_its_end_marker_may_be_cut_short(geobound):
    data = packed_by("bgzip")(b"1 2\n")
    assert found(geobound, data).stderr == ""
    assert "may be cut short" in found(geobound, data[:-28]).stderr


def long_table(count):
    """Rows of every kind, enough for many blocks, and for each record whether it lies left of 0."""
    rng = random.Random(1)
    rows, is_left = ["name,x,y"], []
    for i in range(count):
        x = rng.uniform(-1, 1)
        odd_names = ['"a\nb,5,5\nc"', "é", "w" * 70_000, '"q""q"']
        name = rng.choice(odd_names) if rng.random() < 1e-4 else rng.choice([f"n{i}", f'"n, {i}"', ""])
        is_gap = rng.random() < 0.01
        rows.append(f"{name},NA," if is_gap else f'{name}, {x!r},"{i}"')
        is_left.append(not is_gap and x <= 0)
        if rng.random() < 2e-5:
            rows.append(rng.choice(["# note", rows[0], ""]))
    return rows, is_left


@pytest.mark.parametrize("threads, line_end, pack", [
    (1, "\n", str.encode), (3, "\r\n", str.encode), (2, "\r", str.encode),
    (2, "\n", lambda text: text.encode("utf-16")), (3, "\n", lambda text: gzip.compress(text.encode(), 1)),
])
def test_a_long_table_gives_the_same_answers_and_errors_however_it_is_read(geobound, threads, line_end, pack):
    rows, is_left = long_table(60_000)
    command = f"solve locate --input - --queries in --threads {threads}"
    left_half = "7 -2 -1 0 -1 0 1e9 -2 1e9\n"
    geobound.write("in", pack(line_end.join(rows)))
    assert geobound(command, stdin=left_half).stdout.splitlines() == ["7" if left else "" for left in is_left]
    line = "\n".join(rows[:50_000]).count("\n") + 2
    geobound.write("in", pack(line_end.join(rows[:50_000] + ["a,1,2x"] + rows[50_000:] + ["b,c,d"])))
    assert f"in:{line}: '2x'" in geobound(command, stdin=left_half, status=2).stderr


def test_numbers_in_a_long_file_are_rounded_correctly(geobound):
    rng = random.Random(2)
    texts = [f"{rng.uniform(-1, 1) * 10 ** rng.randint(-5, 9):.{rng.randint(0, 22)}{rng.choice('fffge')}}"
             for _ in range(20_000)]
    texts += [f"{2**53 + i}.{tail}" for i in range(9) for tail in ("0", "00", "001", "")] + ["0"] * 40
    values = sorted({float(text) for text in texts})
    geobound.write("in", "".join(f"+{value!r} +{value!r}\n".replace("+-", "-") for value in values))
    ids = {value: str(i) for i, value in enumerate(values)}
    run = geobound("solve stab --input in --queries -", stdin="\n".join(texts))
    assert run.stdout.splitlines() == [ids[float(text)] for text in texts]


def test_answers_of_very_different_lengths_stay_in_order(geobound):
    geobound.write("in", "0 1\n" * 5000)
    queries = [2] * 3000 + [1] * 300 + [2, 1] * 50
    everything = " ".join(map(str, range(5000)))
    run = geobound("solve stab --input in --queries - --threads 4 --memory-limit 16MB",
                   stdin="".join(f"{x}\n" for x in queries))
    assert run.stdout.splitlines() == [everything if x == 1 else "" for x in queries]


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_the_fast_parser_agrees_with_the_careful_one(geobound, separator):
    """Lines that end in a lone CR all go to the careful parser."""
    rng = random.Random(3)
    odd_numbers = ["NA", "", "nan", '"2"', " 2 ", "+2", "2.", ".5", "1e0", '""', "1,5", "2.5", "-", "#N/A", '"1"x']
    odd_names = ["", "#1", "# c", "#c", '"a b"', '"a""b"', '" a"', 'a"b', "a ", "é", '"a', "a\tb"]
    geobound.write("pins", "0 0 1 9\n2 0 9 9\n")
    for _ in range(15):
        order = rng.choice([["x", "y"], ["n", "x", "y"], ["y", "x", "n"]])

        def field(name):
            usual, odd = ("ab", odd_names) if name == "n" else ("123", odd_numbers)
            return rng.choice(odd if rng.random() < 0.08 else usual)

        rows = [separator.join(order)] + [separator.join(map(field, order)) for _ in range(12)] + ["#" * 80]
        outcomes = []
        for line_end in "\n\r":
            geobound.write("in", line_end.join(rows))
            command = [geobound.path, *"solve range --input in --queries pins".split(), *["--label=n"] * ("n" in order)]
            run = subprocess.run(command, cwd=geobound.folder, capture_output=True)
            outcomes.append((run.returncode, run.stdout, run.stderr))
        assert outcomes[0] == outcomes[1], rows
