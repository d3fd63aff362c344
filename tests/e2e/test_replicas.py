"""Replicas on one PostgreSQL."""

import json
import os
import random
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from harness import BIN, LENGTH, ROOT, Cli, clean_environment, eventually, matchprobed
from postgres import run_sql
from rpc import Api, persist, reason_of, refused

POOL = "pools/p"


@pytest.fixture
def database(postgres):
    return postgres.new_database()


@pytest.fixture
def apis(servers):
    return [Api.eager(server) for server in servers]


def couples(count):
    return [(f"a{i}", f"b{i}", 0.5) for i in range(count)]


def report(api, probe_id, outcome="OUTCOME_SUCCESS", **fields):
    return api.ReportOutcome(parent=POOL, report={"probe_id": str(probe_id), "outcome": outcome},
                             **fields)


def test_the_store_conforms(database):
    done = subprocess.run([BIN / "../tests/service_tests", "--gtest_filter=*/postgres"],
                          env=clean_environment(MATCHPROBE_TEST_DATABASE=database),
                          capture_output=True, text=True)
    assert done.returncode == 0 and "[       OK ]" in done.stdout, done.stdout


def test_a_read_never_misses_the_other_replicas_write(apis):
    apis[0].create(couples(200))
    apis[1].StartRound(parent=POOL)

    def write_and_read(number):
        report(apis[number % 2], number)
        return apis[1 - number % 2].GetProbe(name=f"{POOL}/probes/{number}").probe.outcome

    # Neither replica gets an error from the other's load.
    with ThreadPoolExecutor(8) as threads:
        assert set(threads.map(write_and_read, range(1, 201))) == {1}
    assert [api.revision() for api in apis] == [202, 202]


@pytest.mark.parametrize("later_changes", [0, 1])
def test_a_replica_notices_that_a_namesake_took_a_pools_place(apis, later_changes):
    apis[0].create([("a", "b", 0.5)])
    apis[1].DeletePool(name=POOL)
    uid = apis[1].create([("a", "b", 0.9)]).uid
    if later_changes:
        apis[1].StartRound(parent=POOL)
    assert apis[0].GetPool(name=POOL).pool.uid == uid
    apis[1].DeletePool(name=POOL)
    assert apis[0].create([("c", "d", 0.5)]).revision == 1


def test_edits_on_two_replicas_do_not_undo_each_other(apis):
    apis[0].create(couples(2000))
    with ThreadPoolExecutor(2) as threads:
        for value in range(1, 21):
            list(threads.map(lambda api, field: persist(lambda: api.UpdatePool(
                name=POOL, settings={field: value})), apis, ["max_rounds", "default_patience"]))
            settings = apis[0].GetPool(name=POOL).pool.settings
            assert (settings.max_rounds, settings.default_patience) == (value, value)


def test_a_hold_lapses_once_whoever_looks(servers, apis, tmp_path):
    cli = Cli(servers[0].address, tmp_path)
    cli("pool", "create", "p", ROOT / "examples/market/pool.json", "--hold", 1)
    buyer_type = cli("type", "list", "p")["buyer_types"][0]["id"]
    watches = [api.WatchPool(name=POOL, after_revision=1) for api in apis]
    cli("buyer", "arrive", "p", buyer_type)
    for watch in watches:
        assert [next(watch).event.WhichOneof("change") for _ in range(2)] == [
            "buyer_arrived", "offers_lapsed"]
    assert apis[1].revision() == 3


def watch(apis, seen, last, pause):
    """Moves to another replica whenever its stream breaks."""
    def follow():
        apis.reverse()
        for part in apis[0].WatchPool(name=POOL, after_revision=len(seen)):
            seen.append(part.event.revision)
            time.sleep(pause)
            if len(seen) == last:
                return
    persist(follow)


def test_a_race_for_a_round_has_one_winner_through_kills_and_restarts(postgres, servers, apis):
    chance, races = random.Random(3), 9 * LENGTH
    apis[0].create(couples(300), strategy="max-weight")
    last = 1 + 2 * races
    views = [[], [], []]

    def start(racer, race, gun):
        gun.wait()
        try:
            return persist(lambda: apis[racer % 2].StartRound(
                parent=POOL, request_id=f"{race}-{racer}"))
        except grpc.RpcError as error:
            assert reason_of(error) == "PROBES_PENDING"

    with ThreadPoolExecutor(7) as threads:
        watchers = [threads.submit(watch, apis[::step], seen, last, pause)
                    for seen, step, pause in zip(views, [1, -1, 1], [0, 0, 0.15])]
        for race in range(1, races + 1):
            gun = threading.Barrier(5)
            racers = [threads.submit(start, racer, race, gun) for racer in range(4)]
            gun.wait()
            time.sleep(chance.uniform(0, 0.02))
            if race % 3 != 0:
                victim = chance.choice(servers)
                victim.kill()
                if race % 3 == 2:
                    postgres.crash()
                    postgres.start()
                victim.start()
            winner, = filter(None, (racer.result() for racer in racers))
            assert (winner.round.number, len(winner.probes)) == (race, 300)
            for api in apis:
                assert persist(lambda: api.GetPool(name=POOL)).pool.progress.round_count == race
            persist(lambda: chance.choice(apis).BatchReportOutcomes(
                parent=POOL, request_id=f"{race}", reports=[
                    {"probe_id": probe.id, "outcome": "OUTCOME_CANCELLED"}
                    for probe in winner.probes]))
        for watcher in watchers:
            watcher.result()
    assert views == [[*range(1, last + 1)]] * 3
    print(f"{races} races")


def test_replicas_say_that_the_database_is_away_and_then_reconnect(
        postgres, servers, apis, tmp_path):
    apis[0].create(couples(1))
    apis[1].StartRound(parent=POOL)
    cli = Cli(servers[0].address, tmp_path)
    postgres.crash()
    try:
        for call in lambda: report(apis[0], 1), apis[1].revision:
            with refused("UNAVAILABLE", "STORAGE_FAILED"):
                call()
        servers[0].wait_for_log("not serving")
        assert "not serving" in cli.error("server", "health")
    finally:
        postgres.start()
    assert report(apis[0], 1).revision == apis[1].revision() == 3
    eventually(lambda: cli.spawn("server", "health").wait() == 0)
    assert postgres.password not in servers[0].log.read_text()


def test_a_database_that_hangs_is_noticed(database, launch):
    server = launch(database=database)
    Api(server.address).ListPools()
    backends = [*map(int, run_sql(database, """SELECT pid FROM pg_stat_activity
        WHERE application_name = 'matchprobed' AND datname = current_database()""").split())]
    for backend in backends:
        os.kill(backend, signal.SIGSTOP)
    try:
        server.wait_for_log("not serving: .*no answer for 10s")
    finally:
        for backend in backends:
            os.kill(backend, signal.SIGCONT)
    server.wait_for_log("storage works again")


def test_a_frozen_replica_holds_a_pool_up_only_for_a_while(database, servers, apis):
    apis[0].create(couples(1))
    apis[0].StartRound(parent=POOL)
    # A slow commit, so that the replica is frozen with its locks held.
    run_sql(database, """
        CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql
          AS 'BEGIN PERFORM pg_sleep(2); RETURN NEW; END';
        CREATE TRIGGER nap BEFORE INSERT ON records FOR EACH ROW EXECUTE FUNCTION nap()""")
    with ThreadPoolExecutor(1) as threads:
        first = threads.submit(report, apis[0], 1, "OUTCOME_FAILURE")
        eventually(lambda: run_sql(
            database, "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"))
        servers[0].process.send_signal(signal.SIGSTOP)
        try:
            assert report(apis[1], 1).revision == 3
        finally:
            servers[0].process.send_signal(signal.SIGCONT)
        assert reason_of(first.exception()) == "STORAGE_FAILED"
    assert apis[0].GetPool(name=POOL).pool.progress.match_count == 1


def test_a_database_that_does_not_sync_is_refused(postgres, database, launch):
    api = Api.eager(launch(database=database))
    api.create(couples(1))
    postgres.crash()
    postgres.start("-c", "fsync=off")
    try:
        assert "fsync off" in matchprobed("--listen=127.0.0.1:0", "--database", database, status=1)
        with refused("UNAVAILABLE", "STORAGE_FAILED"):
            api.StartRound(parent=POOL)
    finally:
        postgres.crash()
        postgres.start()


@pytest.mark.parametrize("password, status", [
    ("hidden", 1), ("x@hidden", 2), ("hidden/x", 2), ("hidden%zz", 2)])
def test_a_wrong_url_is_explained_without_its_password(postgres, password, status):
    url = postgres.url().replace(postgres.password, password)
    log = matchprobed("--listen=127.0.0.1:0", "--log-format=json", MATCHPROBE_DATABASE=url,
                      status=status)
    assert "password" in json.loads(log)["message"] and "hidden" not in log
