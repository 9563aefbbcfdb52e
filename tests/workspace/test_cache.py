import numpy as np

from workspace import cache


def test_keys_differ_by_every_part_and_by_version(monkeypatch):
    key = cache.key_for("a", 1)
    assert key == cache.key_for("a", 1) != cache.key_for("a", 2)
    monkeypatch.setattr(cache, "_code_version", lambda: "next")
    assert cache.key_for("a", 1) != key


def test_a_damaged_entry_is_a_miss(workspace_folder):
    cache.put("big", np.arange(100_000))
    (file,) = workspace_folder.rglob("*.val")
    file.write_bytes(b"rubbish")
    assert cache.get("big") is None


def test_a_damaged_database_starts_empty(workspace_folder):
    cache.put("old", 1)
    (workspace_folder / "cache/cache.db").write_bytes(b"rubbish" * 1000)
    assert cache.get("old") is None
    cache.put("new", 2)
    assert cache.get("new") == 2
