"""Connections that die, idle or are closed under their calls, and certificates that are renewed."""

import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from harness import LENGTH, Cli, eventually, matchprobed
from relay import Relay
from rpc import Api, message, reason_of, refused

POOL = "pools/p"
SERVICE = "/matchprobe.v1.MatchprobeService/"


def test_both_ends_notice_a_dead_connection_and_an_idle_one_may_ping(launch, tmp_path):
    """One test for the three, since each takes most of a minute of waiting."""
    server = launch("--log-level=debug")
    api = Api(server.address)
    api.create([("a", "b", 0.5)])
    pinging = Api(server.address, options=[("grpc.keepalive_time_ms", 5000),
                                           ("grpc.keepalive_permit_without_calls", 1),
                                           ("grpc.http2.max_pings_without_data", 0)])
    steady = pinging.WatchPool(name=POOL, timeout=600)
    next(steady)
    with Relay(server.address) as relay, ThreadPoolExecutor(1) as threads:
        watcher = Cli(relay.address, tmp_path).spawn("pool", "watch", "p")
        try:
            assert "created" in watcher.stdout.readline()
            relay.fall_silent()
            api.UpdatePool(name=POOL, settings={"max_rounds": 7})
            # The command connects anew, and resumes where it was.
            assert "7 rounds" in threads.submit(watcher.stdout.readline).result(120)
            server.wait_for_log("WatchPool CALL_CANCELLED")
        finally:
            watcher.kill()
            watcher.wait()
    api.UpdatePool(name=POOL, settings={"max_rounds": 8})
    assert [next(steady).event.revision for _ in range(2)] == [2, 3]


def test_every_writer_that_a_stop_turns_away_is_told_to_retry(server):
    Api(server.address).create([("a", "b", 0.5)])
    codes, acknowledged = set(), set()

    def write_until_refused(number, has_begun):
        api = Api(server.address, options=[("grpc.use_local_subchannel_pool", 1)])
        api.GetServerInfo()
        has_begun.wait()
        while True:
            number += 100
            request = message("UpdatePoolRequest", name=POOL, settings={"max_rounds": number})
            try:
                acknowledged.add(api.stub.UpdatePool(request, timeout=120).pool.revision)
            except grpc.RpcError as error:
                codes.add(error.code().name)
                return

    for _ in range(8 * LENGTH):
        has_begun, before = threading.Barrier(17), len(acknowledged)
        with ThreadPoolExecutor(16) as threads:
            writers = [threads.submit(write_until_refused, i, has_begun) for i in range(16)]
            has_begun.wait()
            eventually(lambda: len(acknowledged) > before + 30)
            server.process.terminate()
            assert server.process.wait(60) == 0
        assert not any(writer.exception() for writer in writers)
        server.start()
    assert codes == {"UNAVAILABLE"}
    assert Api(server.address).revision() >= max(acknowledged)


def test_a_stop_does_not_wait_for_a_caller_who_has_fallen_silent(api, server):
    never = threading.Event()
    upload = api.stub.UploadPool.future(iter(lambda: never.wait() and None, None))
    api.GetServerInfo()
    server.process.terminate()
    assert server.process.wait(60) == 0
    assert upload.exception().code().name == "UNAVAILABLE"
    never.set()


def test_the_token_is_checked_before_the_request_is_read(launch, tmp_path):
    secret = matchprobed("token", "create", "t", "--operator", "o", "--role", "read",
                         "--tokens", tmp_path / "tokens").strip()
    address = launch("--tokens", tmp_path / "tokens").address
    never = threading.Event()
    for token, reason in (None, "TOKEN_MISSING"), (secret, "ROLE_INSUFFICIENT"):
        api = Api(address, token)
        # The request never comes, so only a server that has not waited for it can answer.
        call = api.channel.stream_unary(SERVICE + "CreatePool").future(
            iter(lambda: never.wait() and None, None), metadata=api.metadata, timeout=120)
        assert reason_of(call.exception()) == reason
    never.set()


def test_a_request_that_is_malformed_missing_or_too_large_is_refused(api):
    with refused("INVALID_ARGUMENT", "INVALID_VALUE"):
        api.channel.unary_unary(SERVICE + "GetPool")(b"\xff\xff\xff")
    with pytest.raises(grpc.RpcError):
        api.channel.stream_unary(SERVICE + "GetPool")(iter([]))
    with refused("RESOURCE_EXHAUSTED", None):
        api.GetPool(name="x" * (65 << 20))
    assert not api.ListPools().pools


def test_a_renewed_certificate_serves_new_connections_without_a_restart(launch, tmp_path):
    for name in "old", "new":
        matchprobed("init", tmp_path / name)
    live = shutil.copytree(tmp_path / "old", tmp_path / "live")
    server = launch("--tls-cert", live / "server.crt", "--tls-key", live / "server.key")
    cli = Cli(server.address, tmp_path)
    api = Api(server.address, credentials=grpc.ssl_channel_credentials(
        (live / "server.crt").read_bytes()))
    api.create([("a", "b", 0.5)])
    watch = api.WatchPool(name=POOL)
    next(watch)

    # Half way through the renewal, the two files do not fit each other.
    shutil.copy(tmp_path / "new/server.crt", live)
    cli("pool", "list", "--ca", "old/server.crt")
    server.wait_for_log("is not that of")
    shutil.copy(tmp_path / "new/server.key", live)
    cli("round", "start", "p", "--ca", "new/server.crt")
    assert "--ca" in cli.error("pool", "list", "--ca", "old/server.crt", "--retry-for", 0)
    assert next(watch).event.revision == 2
