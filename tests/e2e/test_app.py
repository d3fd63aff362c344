"""An app through the command line, its results on real answers, its metrics and its replicas."""

import re
import urllib.request

import pytest
from harness import ROOT, Cli, eventually

USERS = ROOT / "examples/evening/sign-ups.csv"
ANSWERS = ROOT / "examples/evening/answers.csv"


def test_a_day_by_hand(cli):
    cli("pool", "create", "town", USERS, "--views", 2)
    views = cli("round", "start", "town")["views"]
    viewer, shown = views[0]["viewer"], views[0]["shown"]
    assert shown in cli.run("view", "list", "town", viewer)[0]
    cli("answer", "town", viewer, shown, "yes")
    assert "match" in cli.run("answer", "town", shown, viewer, "yes")[0]
    assert [match["participants"] for match in cli("match", "list", "town")["matches"]] == [
        sorted([viewer, shown])]
    assert "; matched " in cli.run("pool", "history", "town")[0]
    cli("match", "undo", "town", viewer, shown)
    assert cli("match", "list", "town")["matches"] == []
    assert f"matched with {shown} (undone)" in cli.run("explain", "town", viewer)[0]
    cli("pool", "show", "town", "--html", "town.html")
    assert "<b>50</b>views" in (cli.directory / "town.html").read_text()


def test_a_plan_shows_the_round_that_would_start(cli):
    cli("pool", "create", "town", USERS, "--views", 2, "--rounds", 4)
    planned, started = ([(view["viewer"], view["shown"]) for view in reply["views"]] for reply in
                        [cli("plan", "--pool", "town"), cli("round", "start", "town")])
    assert planned == started != []


def test_the_default_beats_own_best_and_stays_below_the_bound(offline):
    simulation = offline("simulate", USERS, "--views", 1, "--rounds", 4, "--repeat-worth", 1)
    ours, theirs = simulation["results"]
    assert (ours["strategy"], theirs["strategy"]) == ("lookahead", "own-best")
    assert theirs["mean"] < ours["sample_mean"] < simulation["upper_bound"]


@pytest.mark.parametrize("rounds, least", [(5, 328), (8, 510)])
def test_real_answers_give_the_matches_that_the_benchmark_states(offline, datasets, rounds, least):
    data = datasets / "speed-dating"
    assert offline("simulate", data / "pairs.csv", "--kind", "dating", "--people",
                   data / "guests.csv", "--views", 1, "--rounds", rounds, "--repeat-worth", 1,
                   "--truth", data / "answers.csv", "--strategy", "lookahead",
                   "--trials", 20)["results"][0]["mean"] >= least


def test_metrics_count_matches_answers_and_pending_and_lapsed_views(launch, tmp_path):
    server = launch("--metrics=127.0.0.1:0")
    cli = Cli(server.address, tmp_path)
    cli("pool", "create", "town", USERS, "--views", 1, "--answer-within", 1)
    lapsing = len(cli("round", "start", "town")["views"])
    cli("round", "start", "town")
    cli("report", "town", "--file", ANSWERS, "--pending-only")
    pending = len(cli("round", "start", "town")["views"])
    pool = cli("pool", "show", "town")
    expected = {"matches": pool["match_count"], "answers": pool["dating"]["answer_count"],
                "pending": pending, "lapsed": lapsing}

    def scrape():
        return urllib.request.urlopen(server.wait_for_log(r"http://\S+")[0]).read().decode()
    eventually(lambda: expected == {name: int(value) for name, value in re.findall(
        r'^matchprobe_(\w+)\{kind="dating"\} (\d+)$', scrape(), re.M)})
    assert pool["match_count"] > 0 and "Ada" not in scrape() + server.log.read_text()


def test_a_client_with_several_addresses_outlives_a_replica(launch, postgres, tmp_path):
    database = postgres.new_database()
    replicas = [launch(database=database) for _ in range(2)]
    cli = Cli(",".join(replica.address for replica in replicas), tmp_path)
    cli("pool", "create", "town", USERS, "--views", 1)
    for number, replica in enumerate(replicas, 1):
        replica.kill()
        assert cli("round", "start", "town")["round"]["number"] == number
        replica.start()
