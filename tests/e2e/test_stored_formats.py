"""Data that a release wrote opens whole. Each store has the answers that it gave at the time."""

import contextlib
import json
import sqlite3
from pathlib import Path

import pytest
from harness import Cli, Server, matchprobed


def assert_has_all_of(actual, expected):
    """Later releases may add fields."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_has_all_of(actual[key], value)
    elif isinstance(expected, list):
        for pair in zip(actual, expected, strict=True):
            assert_has_all_of(*pair)
    else:
        assert actual == expected


@pytest.mark.parametrize("from_log_alone", [False, True])
@pytest.mark.parametrize("store", ["format-1", "format-2"])
def test_a_released_format_opens_whole(store, from_log_alone, tmp_path):
    fixture = Path(__file__).parent / "stores" / store
    server = Server(tmp_path)
    server.data.mkdir()
    with contextlib.closing(sqlite3.connect(server.data / "matchprobe.db")) as database:
        database.executescript(fixture.with_suffix(".sql").read_text())
        if from_log_alone:
            database.executescript("DELETE FROM snapshots")
    try:
        cli = Cli(server.start().address, tmp_path)
        for command, answer in json.loads(fixture.with_suffix(".json").read_text()).items():
            assert_has_all_of(cli(*command.split()), answer)
    finally:
        server.kill()
    assert "all sound" in matchprobed("verify", *server.store)
    if store != "format-1":
        assert "revision 1" in matchprobed(
            "export", "pairs", tmp_path / "pairs", "--operator=north", *server.store)
