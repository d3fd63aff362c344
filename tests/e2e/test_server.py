"""matchprobed as a process: its options, its stop, and what survives a crash."""

import random
import resource
import stat
import subprocess
import threading
import time

import grpc
import pytest
from harness import BIN, clean_environment
from rpc import refused

POOL = "pools/p"


def run_server(*flags, **environment):
    return subprocess.run([BIN / "matchprobed", *flags], env=clean_environment(**environment),
                          capture_output=True, text=True, timeout=60)


def start_round_of(api, size):
    api.create([(f"a{i}", f"b{i}", 0.5) for i in range(size)])
    return [probe.id for probe in api.StartRound(parent=POOL).probes]


def report_success(api, probe_id):
    return api.ReportOutcome(parent=POOL, request_id=probe_id,
                             report={"probe_id": probe_id, "outcome": "OUTCOME_SUCCESS"})


def successes(api):
    return {probe.id for probe in api.ListProbes(parent=POOL, outcome="OUTCOME_SUCCESS").probes}


def test_no_acknowledged_outcome_is_lost_or_doubled_by_kill_9(api, server):
    waiting = start_round_of(api, 600)
    acknowledged = {}

    def report_until_killed(mine):
        try:
            for probe_id in mine:
                acknowledged[probe_id] = report_success(api, probe_id).revision
        except grpc.RpcError:
            pass  # The next life of the server gets this request again.

    chance = random.Random(1)
    while waiting:
        threads = [threading.Thread(target=report_until_killed, args=(waiting[i::4],))
                   for i in range(4)]
        kill_at = len(acknowledged) + min(len(waiting), chance.randint(60, 200))
        for thread in threads:
            thread.start()
        while len(acknowledged) < kill_at and any(thread.is_alive() for thread in threads):
            time.sleep(0.001)
        server.restart("--snapshot-every", "70")
        for thread in threads:
            thread.join()
        api.reconnect()
        assert successes(api) >= acknowledged.keys()
        waiting = [probe_id for probe_id in waiting if probe_id not in acknowledged]
    assert sorted(acknowledged.values()) == list(range(3, 603))
    assert api.revision() == 602


def test_a_full_disk_refuses_writes_and_loses_none(api, server):
    probes = start_round_of(api, 200)
    room = max(file.stat().st_size for file in server.data.iterdir()) + 100_000
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    acknowledged = set()
    with refused("UNAVAILABLE", "STORAGE_FAILED"):
        for probe_id in probes:
            report_success(api, probe_id)
            acknowledged.add(probe_id)
    assert successes(api) == acknowledged

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    report_success(api, probe_id)
    server.restart()
    api.reconnect()
    assert successes(api) == acknowledged | {probe_id}


def test_sigterm_ends_watches_and_stops_cleanly(api, server):
    start_round_of(api, 1)
    watch = api.WatchPool(name=POOL, after_revision=1)
    next(watch)
    server.process.terminate()
    with refused("UNAVAILABLE", "SHUTTING_DOWN"):
        next(watch)
    assert server.process.wait(60) == 0
    assert [file.name for file in server.data.iterdir()] == ["matchprobe.db"]


def test_the_data_is_private_and_the_log_names_nobody(api, server):
    server.restart("--log-level", "debug")
    api.create([("secret-a", "secret-b", 1)])
    with refused("NOT_FOUND", "PARTICIPANT_NOT_FOUND"):
        api.GetParticipant(name=f"{POOL}/participants/secret-c")
    assert "GetParticipant PARTICIPANT_NOT_FOUND" in server.log.read_text()
    assert "secret" not in server.log.read_text()
    for path in [server.data, *server.data.iterdir()]:
        assert not path.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO)


def test_a_second_server_gets_neither_the_port_nor_the_data(server, tmp_path):
    same_port = run_server(MATCHPROBE_LISTEN=server.address, MATCHPROBE_DATA=str(tmp_path / "new"))
    assert same_port.returncode == 1 and f"cannot listen on {server.address}" in same_port.stderr
    same_data = run_server("--listen", "127.0.0.1:0", "--data", server.data)
    assert same_data.returncode == 1 and "another server" in same_data.stderr


@pytest.mark.parametrize("flags, words", [
    (["--listen", "0.0.0.0:0"], "--allow-insecure-network"),
    (["--listen", "127.0.0.1"], "HOST:PORT"),
    (["--max-pairs", "0"], "--max-pairs"),
    (["--nonsense"], "--nonsense"),
])
def test_wrong_usage_is_explained(flags, words, tmp_path):
    # No server can start with a file for its directory, so a broken guard opens no port.
    (tmp_path / "file").touch()
    result = run_server(*flags, "--data", tmp_path / "file")
    assert result.returncode == 2 and words in result.stderr


def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path):
    (tmp_path / "matchprobe.db").write_text("precious " * 100)
    result = run_server("--listen", "127.0.0.1:0", "--data", tmp_path)
    assert result.returncode == 1 and "matchprobe.db" in result.stderr
    assert (tmp_path / "matchprobe.db").read_text() == "precious " * 100
