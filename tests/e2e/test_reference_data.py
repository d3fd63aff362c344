"""Real and reference pools, from the directory that MATCHPROBE_DATASETS names."""

import collections

import pytest
from harness import read_csv


@pytest.mark.parametrize("patience, bound", [(5, 235.350552), (3, 151.693463)])
def test_the_lp_bound_of_the_speed_dating_pool(offline, datasets, patience, bound):
    plan = offline("plan", datasets / "speed-dating/pairs.csv", "--patience", patience)
    assert plan["lp_bound"] == pytest.approx(bound, abs=1e-6)


@pytest.mark.parametrize("column, options", [
    ("lp_bound", []), ("lp_bound_20_per_round", ["--per-round", 20])])
def test_lp_bounds_agree_with_the_reference(offline, datasets, column, options):
    rows = read_csv(datasets / "pairing/reference.csv")
    assert len(rows) == 6
    for row in rows:
        pool = datasets / "pairing" / row["pool"]
        plan = offline("plan", pool / "pairs.csv", "--people", pool / "people.csv",
                       "--rounds", row["rounds"], *options)
        assert plan["lp_bound"] == pytest.approx(float(row[column]), abs=1e-6), row["pool"]


def test_lookahead_and_its_bound_beat_the_reference(offline, datasets):
    shares = []
    for row in read_csv(datasets / "pairing/reference.csv"):
        pool = datasets / "pairing" / row["pool"]
        simulation = offline("simulate", pool / "pairs.csv", "--people", pool / "people.csv",
                             "--rounds", row["rounds"], "--strategy", "lookahead", "--trials", 600)
        result = simulation["results"][0]
        assert result["mean"] + 3 * result["standard_error"] >= float(row["lookahead_mean"])
        assert result["mean"] < simulation["upper_bound"] <= float(row["star_bound"])
        shares.append(result["share_of_bound"])
    assert sum(shares) / len(shares) >= 0.94


@pytest.mark.parametrize("patience", [2, 5])
def test_lookahead_does_not_dawdle_over_speed_dating(offline, datasets, patience):
    simulation = offline("simulate", datasets / "speed-dating/pairs.csv", "--patience", patience,
                         "--strategy", "lookahead", "--trials", 20)
    assert simulation["results"][0]["mean_rounds"] <= 2 * patience


def play(cli, name, data, strategy, between_steps):
    truth = {frozenset((row["a"], row["b"])): row["outcome"]
             for row in read_csv(data / "truth.csv")}
    cli("pool", "create", name, data / "pairs.csv", "--patience", 5, "--strategy", strategy)
    played = []
    between_steps()
    while probes := cli("round", "start", name)["probes"]:
        between_steps()
        outcomes = {probe["id"]: truth[frozenset(probe["participants"])] for probe in probes}
        lines = ["probe,outcome", *map(",".join, outcomes.items())]
        cli("report", name, "--file", cli.write("outcomes.csv", "\n".join(lines)))
        between_steps()
        played += [(*probe["participants"], outcomes[probe["id"]]) for probe in probes]
    return played


@pytest.mark.parametrize("strategy", ["lookahead", "max-weight", "round-color-probe"])
def test_speed_dating_plays_the_same_with_the_server_killed_between_steps(
        cli, server, datasets, strategy):
    data = datasets / "speed-dating"
    played = play(cli, "killed", data, strategy, server.restart)
    assert played == play(cli, "spared", data, strategy, lambda: None)

    pool = cli("pool", "show", "killed")
    assert (pool["participant_count"], pool["pair_count"]) == (551, 4184)
    matched = [person for *pair, outcome in played if outcome == "success" for person in pair]
    assert len(set(matched)) == len(matched) == 2 * pool["match_count"] > 200
    assert len(set(played)) == len(played)
    assert max(collections.Counter(p for *pair, _ in played for p in pair).values()) == 5


def test_lookahead_is_no_worse_than_a_plain_matching_on_near_certain_pairs(offline, datasets):
    ours, plain = offline("simulate", datasets / "faults/near-certain.csv", "--rounds", 5,
                          "--per-round", 8, "--strategy", "lookahead,max-weight")["results"]
    assert ours["mean"] > 0.995 * plain["mean"] > 28
