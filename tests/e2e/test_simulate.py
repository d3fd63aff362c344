import os
import random
import re

import grpc
import pytest
from harness import EXAMPLE, read_csv
from rpc import merge, refused

POOL = [EXAMPLE / "pairs.csv", "--people", EXAMPLE / "people.csv"]
STRATEGIES = ["lookahead", "max-weight", "round-color-probe", "dependent-rounding", "random-order",
              "edge-probe", "greedy", "hybrid", "optimal"]


def test_the_default_is_compared_with_todays_practice(offline):
    simulation = offline("simulate", *POOL, "--rounds", 4, "--trials", 1000)
    lookahead, baseline = simulation["results"]
    assert (lookahead["strategy"], baseline["strategy"]) == ("lookahead", "max-weight")
    assert baseline["mean"] < lookahead["mean"] < simulation["upper_bound"] < simulation["lp_bound"]
    assert lookahead["share_of_bound"] == lookahead["mean"] / simulation["upper_bound"]
    assert lookahead["mean_matches"] < lookahead["mean_probes"] and lookahead["mean_rounds"] <= 4
    assert len(simulation["match_chances"]) == 16
    text = offline.run("simulate", *POOL, "--chances")[0]
    assert re.search(r"^ada +\d+\.\d% +\d+\.\d%$", text, re.M)


def test_a_seed_gives_the_same_result_on_one_core(offline):
    arguments = ["simulate", *POOL, "--strategy", "lookahead,hybrid,dependent-rounding"]
    on_all = offline(*arguments, "--seed", 3)
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        assert offline(*arguments, "--seed", 3) == on_all != offline(*arguments, "--seed", 4)
    finally:
        os.sched_setaffinity(0, cores)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_live_pool_killed_between_steps_plays_as_its_replay_does(cli, server, strategy):
    listed = cli("server", "info")["strategies"]
    assert {entry["name"] for entry in listed if entry["kind"] == "pairing"} == set(STRATEGIES)
    rows = (EXAMPLE / "pairs.csv").read_text().splitlines()[:15]
    options = [cli.write("pairs.csv", "\n".join(rows)), "--patience", 2, "--seed", 1,
               "--strategy", strategy, "--continue"]
    rows = (EXAMPLE / "truth.csv").read_text().splitlines()[:15]
    truth = cli.write("truth.csv", "\n".join(rows))
    [replay] = cli("simulate", *options, "--truth", truth, "--trials", 1)["results"]

    cli("pool", "create", "p", *options)
    while cli("round", "start", "p")["probes"]:
        server.restart("--snapshot-every", "3")
        cli("report", "p", "--file", truth, "--pending-only")
    pool = cli("pool", "show", "p")
    assert pool["probe_count"] > 0
    if replay["guarantee"]:
        assert pool["guarantee"] == replay["guarantee"]
    assert [pool[key] for key in ("matched_weight", "probe_count", "round_count")] == [
        replay[key] for key in ("mean", "mean_probes", "mean_rounds")]


def test_it_tells_what_another_round_would_buy_in_the_middle_of_a_run(evening):
    evening("pool", "update", "evening", "--rounds", 2, "--per-round", 3)
    evening("round", "start", "evening")
    evening("report", "evening", "--file", EXAMPLE / "truth.csv", "--pending-only")
    before = evening("pool", "show", "evening")
    as_it_is, longer = (evening("simulate", "--pool", "evening", *more)
                        for more in ([], ["--rounds", 4]))
    assert as_it_is["matched_weight"] == before["matched_weight"]
    assert as_it_is["upper_bound"] == before["upper_bound"] < longer["upper_bound"]
    assert as_it_is["results"][0]["mean"] < longer["results"][0]["mean"]
    assert evening("pool", "show", "evening") == before


def test_an_unsuitable_strategy_is_refused_at_once(evening):
    assert "one probe at a time" in evening.error(
        "pool", "create", "p", *POOL, "--strategy", "greedy", "--rounds", 3)
    assert "optimal takes at most" in evening.error(
        "pool", "update", "evening", "--strategy", "optimal")
    assert "optimal takes at most" in evening.error(
        "simulate", *POOL, "--strategy", "lookahead,optimal", "--trials", 1_000_000)
    assert [pool["revision"] for pool in evening("pool", "list")["pools"]] == [1]


def test_a_truth_must_be_whole_and_plain(offline):
    first, *rest = read_csv(EXAMPLE / "truth.csv")
    rows = ["a,b,outcome", *(",".join(row.values()) for row in rest)]
    truth = offline.write("truth.csv", "\n".join(rows))
    assert f'have none for the pair "{first["a"]}"' in offline.error(
        "simulate", *POOL, "--truth", truth)
    offline.write("truth.csv", "a,b,outcome\nada,ben,cancelled\n")
    assert "truth.csv:2: column outcome" in offline.error("simulate", *POOL, "--truth", truth)


def test_it_reports_progress_and_ends_when_cancelled(evening, api, server):
    server.restart("--log-level", "debug", "--max-trials", "5000000")
    api.reconnect()
    stream = api.Simulate(name="pools/evening", trials=5_000_000)
    assert next(stream).trials_total == 5_000_000
    assert 0 < next(stream).trials_done < next(stream).trials_done
    stream.cancel()
    with pytest.raises(grpc.RpcError):
        list(stream)
    server.wait_for_log("Simulate CALL_CANCELLED")


def test_a_deadline_gives_the_trials_that_fit(evening, api):
    parts = api.Simulate(name="pools/evening", trials=1_000_000, timeout=4)
    simulation = merge(parts).simulation
    assert simulation.cut_short and 0 < simulation.trials < 1_000_000
    with refused("RESOURCE_EXHAUSTED", "LIMIT_EXCEEDED", "trials"):
        next(api.Simulate(name="pools/evening", trials=1_000_001))


@pytest.mark.parametrize("seed", range(8))
def test_no_mean_is_more_than_can_be_won(offline, seed):
    chance = random.Random(seed)
    rows = [(chance.uniform(0.05, 0.9), chance.uniform(1, 9)) for _ in range(50)]
    star = offline.write("star.csv", "a,b,p,w\n" + "".join(
        f"hub,{i},{p},{w}\n" for i, (p, w) in enumerate(rows)))
    simulation = offline("simulate", star, "--rounds", 10, "--trials", 20, "--seed", seed)
    for result in simulation["results"]:
        assert result["mean_matches"] <= 1 and result["share_of_bound"] <= 1
        assert max(result["mean"], *result["mean_by_round"]) <= max(w for _, w in rows)
