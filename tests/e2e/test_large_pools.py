"""Large pools, limits, and a server that stays responsive."""

import json
import os
import random
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from harness import BIN, EXAMPLE, clean_environment
from rpc import refused

PEOPLE = [{"id": id} for id in "abc"]
COLUMNS = {"ids": ["a", "b", "c"], "a": [0, 2], "b": [1, 1], "probability": [0.5, 0.25]}


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    rng = random.Random(1)
    pairs = {(rng.randrange(1500), rng.randrange(1500)) for _ in range(62_000)}
    path = tmp_path_factory.mktemp("city") / "pairs.csv"
    path.write_text("a,b,probability,weight\n" + "".join(
        f"a{a},b{b},{rng.uniform(0.02, 0.6):.3f},{rng.uniform(1, 4):.3f}\n" for a, b in pairs))
    return [path, "--patience", "3", "--rounds", "4"]


@pytest.mark.parametrize("strategy", ["lookahead", "max-weight", "round-color-probe"])
def test_a_plan_is_the_same_on_one_core_as_on_all(city, offline, strategy):
    arguments = ["plan", *city, "--strategy", strategy]
    alone = subprocess.check_output(
        ["taskset", "-c", str(min(os.sched_getaffinity(0))), BIN / "matchprobe", *arguments,
         "--json"], env=clean_environment())
    plan = offline(*arguments)
    assert plan == json.loads(alone)
    members = [who for probe in plan["probes"] for who in probe["participants"]]
    assert len(members) == len(set(members)) > 1000


def test_the_gap_is_proven_and_can_be_set(city, offline):
    exact, usual, rough = (offline("plan", *city, *gap)
                           for gap in (["--lp-gap", 0], [], ["--lp-gap", 0.05]))
    assert exact["lp_gap"] == 0 < usual["lp_gap"] <= 0.001 < rough["lp_gap"] <= 0.05
    for plan in usual, rough:
        assert exact["lp_bound"] <= plan["lp_bound"] <= exact["lp_bound"] * (1 + plan["lp_gap"])
        assert plan["probes"] == exact["probes"] and plan["upper_bound"] < 0.95 * plan["lp_bound"]
    assert "--lp-gap" in offline.error("plan", *city, "--lp-gap", 2, status=2)


def test_a_large_file_survives_a_restart_and_its_errors_name_their_line(city, cli, server):
    created = cli("pool", "create", "city", *city)
    plan = cli("plan", "--pool", "city")
    server.restart()
    assert cli("round", "start", "city")["round"]["probe_count"] == len(plan["probes"])
    spoiled = cli.write("spoiled.csv", city[0].read_text() + "x,y,1.5,1\n")
    assert f"spoiled.csv:{created['pair_count'] + 2}: column probability" in cli.error(
        "pool", "create", "other", spoiled)


def test_history_gives_columns_as_pairs(api):
    api.CreatePool(pool_id="p", contents={
        "pairing": {"participants": PEOPLE, "pair_columns": COLUMNS}})
    [reply] = api.WatchPool(name="pools/p", stop_at_end=True)
    pairs = reply.event.pool_created.contents.pairing.pairs
    assert [(pair.a, pair.b, pair.probability) for pair in pairs] == [
        ("a", "b", 0.5), ("c", "b", 0.25)]


@pytest.mark.parametrize("change, field", [
    ({"b": [1]}, "pair_columns"), ({"weight": [1]}, "pair_columns"),
    ({"a": [0, 3]}, "pair_columns.a[1]"), ({"b": [-1, 1]}, "pair_columns.b[0]"),
    ({"probability": [0.5, 2]}, "pairs[1].probability")])
def test_unsound_columns_are_refused(api, change, field):
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", field):
        api.CreatePool(pool_id="p", contents={
            "pairing": {"participants": PEOPLE, "pair_columns": {**COLUMNS, **change}}})


def test_each_limit_is_named(city, cli, server):
    server.restart("--max-pools", "1", "--max-id-bytes", "5", "--max-pairs", "1000")
    small = cli.write("small.csv", "a,b,p\nann,bo,0.5\n")
    assert "--max-pairs" in cli.error("pool", "create", "p", *city)
    assert "--max-id-bytes" in cli.error("pool", "create", "too-long", small)
    cli("pool", "create", "p", small)
    assert "--max-id-bytes" in cli.error("participant", "add", "p", "too-long")
    assert "--max-pools" in cli.error("pool", "create", "q", small)
    assert cli("server", "info")["limits"]["max_pools"] == 1


def test_solves_wait_their_turn_and_outcomes_do_not(city, evening, server, api):
    server.restart("--max-solves", "1")
    evening("round", "start", "evening")
    evening("pool", "create", "city", *city)
    endless = api.Simulate(name="pools/city", trials=1_000_000)
    next(endless)
    assert "--max-solves" in evening.error("plan", "--pool", "evening", "--timeout", 1)
    assert evening("report", "evening", 1, "success")["match_count"] == 1
    endless.cancel()
    assert evening("plan", "--pool", "evening")["upper_bound"] > 0


def test_an_idle_pool_leaves_memory_and_comes_back(city, cli, server):
    def kilobytes():
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s+(\d+)", status)[1])

    for number in range(5):
        cli("pool", "create", number, *city)
    server.restart("--idle-seconds", "3")
    empty = kilobytes()
    shown = [cli("pool", "show", number, "--no-bounds") for number in range(5)]
    full, give_up = kilobytes(), time.monotonic() + 60
    while kilobytes() > (empty + full) / 2:
        assert time.monotonic() < give_up
        time.sleep(0.1)
    assert cli("pool", "show", 0, "--no-bounds") == shown[0]


def test_one_request_sent_by_many_at_once_takes_effect_once(cli, api):
    cli("pool", "create", "p", EXAMPLE / "pairs.csv")

    def join(call):
        who = f"new {call // 8}"
        return api.AddParticipants(parent="pools/p", request_id=who, contents={
            "pairing": {"participants": [{"id": who}]}})

    with ThreadPoolExecutor(32) as threads:
        replies = list(threads.map(join, range(400)))
    assert all(reply.changed for reply in replies)
    assert sorted(reply.revision for reply in replies) == [2 + call // 8 for call in range(400)]
