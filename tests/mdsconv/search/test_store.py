import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from running import records

from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.identity import identity


@pytest.fixture
def store(tmp_path):
    return lambda key="key": Store(key, Settings(work_folder=tmp_path))


def filled(store):
    store.put("plain", {"count": 1}, b"replaced")
    store.put("plain", {"count": 2})
    assert store.put("proved", {}, b"proof").read_bytes() == b"proof"
    return store


def test_records_come_back_under_their_key_until_they_are_discarded(store, tmp_path):
    filled(store()).close()
    again = store()
    assert again.records.keys() == {"plain", "proved"} and not store("other").records
    assert again.records["plain"] == ({"count": 2}, None)
    again.close(discard=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("damage", ['{"checksum": 1}', "[]", "", "\xff", "[" * 100_000, "changed"])
def test_a_damaged_record_is_ignored(store, tmp_path, damage):
    filled(store()).close()
    (path,) = [each for each in records(tmp_path) if "plain" in each.read_text()]
    changed = path.read_text().replace('"count": 2', '"count": 3')
    path.write_text(changed if damage == "changed" else damage, encoding="latin-1")
    assert store().records.keys() == {"proved"}


def test_work_by_other_code_is_named_and_left_alone(store, tmp_path, monkeypatch):
    filled(store()).close()
    assert {json.loads(path.read_text())["made_by"] for path in records(tmp_path)} == {identity()}
    with monkeypatch.context() as patch:
        patch.setattr("mdsconv.search.store.identity", lambda: "mdsconv 9")
        with pytest.warns(UserWarning, match="not used: they were made by 'mdsconv 0"):
            newer = store()
        assert not newer.records
        filled(newer).close(discard=True)
    assert len(store().records) == 2


def test_of_two_threads_only_the_first_has_the_folder(store, tmp_path):
    first = filled(store())
    with ThreadPoolExecutor() as threads:
        second = threads.submit(store).result()
    assert not second.records and second.put("late", {}, b"proof") == b"proof"
    second.close(discard=True)
    first.close()
    assert store().records.keys() == {"plain", "proved"}


def test_only_a_folder_that_was_asked_for_must_be_usable(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    with pytest.raises(NotADirectoryError):
        Store("key", Settings(work_folder=tmp_path / "file")).put("name", {})
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    with pytest.warns(UserWarning, match="cannot keep"):
        assert Store("key", Settings()).put("name", {}, b"proof") == b"proof"
