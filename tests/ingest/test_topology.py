import math
import zipfile

import pandas as pd
import pytest

from ingest import Edge, Node, ReadError, read_topology


@pytest.fixture
def load(tmp_path):
    def load(*texts, encoding="utf-8"):
        paths = [tmp_path / f"file{index}.csv" for index in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding=encoding)
        return read_topology(paths)

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ";\t|")
def test_ids_stay_text_in_any_dialect_and_order(load, separator, encoding):
    nodes = "Export\n\nY (m);Name;Node ID;X (m)\n2,5;a;007;1\n4;b;1.10;-3,25\n;c;Süd;\n0;d;NA;0\n"
    edges = "To;From\n007;1.10\nSüd;NA\n"
    found = load(*(text.replace(";", separator) for text in (edges, nodes)), encoding=encoding)
    assert found.nodes[:2] == (Node("007", 1, 2.5), Node("1.10", -3.25, 4))
    assert found.nodes[2].id == "Süd"
    assert math.isnan(found.nodes[2].x)
    assert found.edges == (Edge("1.10", "007"), Edge("NA", "Süd"))


@pytest.mark.parametrize(("west", "east"), [("10,000", "10,200"), ("179.9", "-179.9")])
def test_degrees_become_kilometers(load, west, east):
    a, b = load(f"id;Longitude;LAT\na;{west};59.95\nb;{east};60.05\n").nodes
    assert (b.x - a.x, b.y - a.y) == pytest.approx((11.12, 11.12), abs=0.01)


@pytest.mark.parametrize(
    "column",
    [
        "open 1 0",
        "Open TRUE false",
        "open yes ",
        "open Open Closed",
        "status open closed",
        "in_service 0 1",
    ],
)
def test_open_lines(load, column):
    header, first, second = column.split(" ")
    found = load(f"source,target,{header}\na,b,{first}\nb,c,{second}\n")
    assert [edge.open for edge in found.edges] == [True, False]


def test_a_status_of_ones_is_not_guessed_at(load):
    found = load("from,to,status\na,b,1\n")
    assert found.edges == (Edge("a", "b"),)
    assert "Ignored the status" in found.notes[0]


def test_a_repeated_node_is_kept_once(load):
    assert load("id,x,y\na,,\na,1,2\na,1.0,2\n").nodes == (Node("a", 1, 2),)


def test_an_archive_with_both_tables_one_of_them_typed(tmp_path):
    with zipfile.ZipFile(tmp_path / "grid.zip", "w") as archive:
        archive.writestr(
            "a.parquet", pd.DataFrame({"id": [7], "x": [1.234], "y": [2.0]}).to_parquet()
        )
        archive.writestr("b.txt", "from to\n7 8\n")
        archive.writestr("readme.txt", "About this grid")
    found = read_topology([tmp_path / "grid.zip"])
    assert (found.nodes, found.edges) == ((Node("7", 1.234, 2),), (Edge("7", "8"),))


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["id,x,y\na,1,2\na,1,3"], r"row 3 puts a at \(1.0, 3.0\), but .* \(1.0, 2.0\)"),
        (["time,kw\n2024-01-01,3"], "neither nodes"),
        ([""], "neither nodes|empty"),
        (["from,to\na,b", "source,target\nc,d"], "file1.csv: both list edges"),
        (["id,x,y\n"], "no nodes follow"),
        (["id,x,y\na,1,5,2,5"], "has 5 cells, but the header has 3"),
        (["id,x,y\na,1,"], "only one of x and y"),
        (["id,x,y\n,1,2"], "no id"),
        (["id,x,y\na,left,2"], '"left" for x'),
        (["id,lon,lat\na,11,5300"], "beyond 90"),
        (["id,lon,lat\na,11 W,53"], "not a plain number"),
        (["from,to\na,"], "no target"),
        (["from,to,open\na,b,maybe"], '"maybe" for open'),
    ],
)
def test_refusals_name_the_file_and_the_cause(load, texts, cause):
    with pytest.raises(ReadError, match=f"file0.csv.*({cause})"):
        load(*texts)


def test_a_footer_is_no_node(load):
    found = load("id,x,y\na,1,2\nb,,\n\nExported by GIS,,\n")
    assert [node.id for node in found.nodes] == ["a", "b"]
    assert "Exported by GIS" in found.notes[0]


def test_comments_and_markdown_fences_are_no_nodes(load):
    assert load("```csv\nid,x,y\n# north\na,1,2\n```\n").nodes == (Node("a", 1, 2),)
