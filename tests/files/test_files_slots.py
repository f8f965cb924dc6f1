"""Tables of slots, and DIMACS f lines."""

import pytest

import perfectgraphs as pg
from perfectgraphs.files.slots import Lookup, read_slots


def read(folder, text, kind="allowed", colors=("A", "B", "Big hall", "9:30")):
    (path := folder / "slots.csv").write_text(text, encoding="utf-8")
    return read_slots(path, kind, Lookup(["Art", "Law school", 7]), colors)


@pytest.mark.parametrize(
    "text",
    [
        "vertex,slots\nArt,A B\nLaw school,Big hall\n7,9:30\n",
        'Art,"A, B"\nLaw school,Big hall\n7,9:30\n',
        "Art,A,B\r\nLaw school,Big hall,\r\n\r\n7,9:30,\r\n",
        "\ufeffMeeting;Room\nArt;A\nLaw school;Big hall\nArt;B\n7;9:30\n",
        "Art: A, B\nLaw school: Big hall\n7: 9:30\n",
        "slots\tvertex\nA|B\tArt\nBig hall\tLaw school\n9:30\t7\n",
    ],
)
def test_the_ways_to_write_a_table(tmp_path, text):
    assert read(tmp_path, text) == {"Art": ["A", "B"], "Law school": ["Big hall"], 7: ["9:30"]}


def test_a_table_without_conditions_gives_a_warning(tmp_path):
    with pytest.warns(pg.PerfectGraphsWarning, match="no fixed slot"):
        assert read(tmp_path, "vertex,slot\nArt,\n", "fixed") == {}


def test_one_file_serves_each_kind(tmp_path):
    text = "vertex,fixed,allowed,forbidden\nArt,A,,\n7,,A B,\nLaw school,,,B\n"
    found = [read(tmp_path, text, kind) for kind in ("fixed", "allowed", "forbidden")]
    assert found == [{"Art": ["A"]}, {7: ["A", "B"]}, {"Law school": ["B"]}]


@pytest.mark.parametrize(
    ("text", "kind", "complaint"),
    [
        ("Art,A\nMusic,B\n", "allowed", "line 2.*'Music' is not in the graph"),
        ("Arts,A\n7,B\n", "allowed", "line 1.*'Arts' is not in the graph"),
        ("Art,A\n7,Z\n", "forbidden", "line 2.*'Z' is not one of"),
        ("Art,A\nArt,B\n", "fixed", "both 'A' and 'B'"),
        ("Art,A\n7,\n", "allowed", "allowed no slot"),
        ("vertex,slot 1,slot 2\nArt,x,\n7,,x\n", "allowed", "grid of ticks"),
        ("Art,A\n#REF!,B\n", "forbidden", "line 2.*#REF!"),
        ("", "fixed", "empty"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, kind, complaint):
    with pytest.raises(pg.FormatError, match=complaint):
        read(tmp_path, text, kind)


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [("f 1 2", "list-color"), ("f 1", "f VERTEX COLOUR"), ("f 3 1", "3"), ("f 1 1\nf 1 2", "another list")],
)
def test_f_lines_are_never_ignored(tmp_path, lines, complaint):
    (path := tmp_path / "g.col").write_text(f"p edge 2 1\ne 1 2\n{lines}\n")
    with pytest.raises(pg.FormatError, match=f"line [34].*{complaint}"):
        pg.read_graph(path)
