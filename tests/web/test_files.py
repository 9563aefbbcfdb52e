import flask
import numpy as np
import pytest

from ingest import read
from web import access
from web.files import files
from workspace import datasets
from workspace.originals import Original


@pytest.fixture
def client():
    server = flask.Flask(__name__)
    server.config[datasets.OPENED_FILES] = []
    access.guard(server)
    server.register_blueprint(files)
    return server.test_client()


def test_an_upload_is_stored_under_its_hash_whatever_its_name(client, workspace_folder):
    reply = client.post("/api/uploads?name=../../x.csv", data=b"a,b\n")
    path = Original(**reply.json).source().path
    assert (reply.status_code, path.read_bytes()) == (201, b"a,b\n")
    assert path.parent == workspace_folder / "originals"


def test_an_upload_over_the_limit_leaves_nothing(client, workspace_folder, monkeypatch):
    monkeypatch.setenv("OFFBEAT_MAX_FILE_BYTES", "10")
    reply = client.post("/api/uploads?name=big.csv", data=bytes(11))
    assert reply.status_code == 413
    assert "big.csv" in reply.json["error"]
    assert not list(workspace_folder.glob("originals/*"))


def test_the_cleaned_table_reads_back_across_a_clock_change(client, tmp_path):
    path = tmp_path / "cleaned.csv"
    path.write_bytes(client.get("/api/datasets/demo-building/table.csv").data)
    again, demo = read([path]), datasets.load("demo-building")
    assert again.names == demo.names
    np.testing.assert_array_equal(again.instants, demo.instants)
    np.testing.assert_array_equal(again.clock, demo.clock)
    np.testing.assert_allclose(again.values, demo.values)


def test_an_unknown_dataset_is_not_found(client):
    assert client.get("/api/datasets/gone/table.csv").status_code == 404


def test_other_sites_are_refused(client, monkeypatch):
    def status(**headers):
        return client.post("/api/uploads", data=b"x", headers=headers).status_code

    assert status(Origin="http://localhost") == status(Host="127.0.0.1:8050") == 201
    assert status(Origin="http://other.example") == status(Origin="null") == 403
    assert status(Host="plant.example") == 421
    monkeypatch.setenv("OFFBEAT_ALLOWED_HOSTS", "Plant.example")
    assert status(Host="plant.example") == 201
