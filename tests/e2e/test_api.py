import contextlib
import math
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from matchprobe.v1 import round_pb2
from rpc import contents, merge, message, refused

pytestmark = pytest.mark.usefixtures("transport")
GRPC_ONLY = pytest.mark.parametrize("transport", ["grpc"], indirect=True)
BINARY_ONLY = pytest.mark.parametrize("transport", ["grpc", "proto"], indirect=True)
PATH = [("a", "b", 0.5), ("b", "c", 0.1), ("c", "d", 0.5)]
POOL = "pools/p"


def report(probe_id, outcome):
    return {"probe_id": probe_id, "outcome": f"OUTCOME_{outcome}"}


@pytest.mark.parametrize("entry, code, reason, field", [
    ({"probability": 1.5}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].probability"),
    ({"probability": math.nan}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].probability"),
    ({"probability": None}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].probability"),
    ({"weight": -1}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].weight"),
    ({"weight": math.inf}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].weight"),
    ({"b": "b"}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1]"),
    ({"b": "x" * 100_000}, "INVALID_ARGUMENT", "INVALID_VALUE", "pairs[1].b"),
    ({"b": "nobody"}, "NOT_FOUND", "PARTICIPANT_NOT_FOUND", "pairs[1].b"),
    ({"a": "d", "b": "a"}, "INVALID_ARGUMENT", "CONFLICTING_ENTRIES", "pairs[1]"),
    ({"b": "a"}, "ALREADY_EXISTS", "PAIR_EXISTS", "pairs[1]"),
])
def test_a_bad_entry_is_named_and_spoils_its_whole_batch(api, entry, code, reason, field):
    api.create(PATH)
    with refused(code, reason, field):
        api.AddPairs(parent=POOL, pairs=[{"a": "a", "b": "d", "probability": 0.3},
                                         {"a": "b", "b": "d", "probability": 0.2, **entry}])
    assert api.revision() == 1
    assert len(api.ListPairs(parent=POOL).pairs) == len(PATH)


def test_outcomes_must_be_stated_issued_and_consistent(api):
    api.create(PATH)
    api.StartRound(parent=POOL)
    with refused("FAILED_PRECONDITION", "PROBES_PENDING"):
        api.StartRound(parent=POOL)
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "report.outcome"):
        api.ReportOutcome(parent=POOL, report={"probe_id": "1"})
    with refused("NOT_FOUND", "PROBE_NOT_FOUND", "reports[1]"):
        api.BatchReportOutcomes(parent=POOL,
                                reports=[report("1", "FAILURE"), report("3", "SUCCESS")])
    for _ in range(2):
        assert api.ReportOutcome(parent=POOL, report=report("1", "SUCCESS")).revision == 3
    with refused("FAILED_PRECONDITION", "OUTCOME_DIFFERS", "report"):
        api.ReportOutcome(parent=POOL, report=report("1", "FAILURE"))
    assert api.revision() == 3


def test_a_retry_gets_the_first_reply_whatever_came_between(api, server):
    api.create(PATH)
    first = api.StartRound(parent=POOL, request_id="round")
    api.ReportOutcome(parent=POOL, report=report("1", "SUCCESS"))
    server.restart()
    api.reconnect()
    assert api.StartRound(parent=POOL, request_id="round") == first
    with refused("INVALID_ARGUMENT", "REQUEST_ID_REUSED", "request_id"):
        api.StartRound(parent=POOL, request_id="round", max_probes=1)
    assert api.revision() == 3


def test_a_retried_delete_spares_a_new_pool_of_that_name(api):
    api.create(PATH)
    api.DeletePool(name=POOL, request_id="delete")
    api.create(PATH)
    api.DeletePool(name=POOL, request_id="delete")
    assert api.revision() == 1


def test_of_racing_writes_to_one_revision_just_one_wins(api):
    api.create(PATH)

    def pause(person):
        try:
            api.PauseParticipant(name=f"{POOL}/participants/{person}", expected_revision=1)
            return "OK"
        except grpc.RpcError as error:
            return error.code().name

    with ThreadPoolExecutor(4) as threads:
        assert sorted(threads.map(pause, "abcd")) == ["ABORTED"] * 3 + ["OK"]


def test_racing_retries_start_one_round(api):
    api.create(PATH)
    with ThreadPoolExecutor(8) as threads:
        replies = list(threads.map(lambda _: api.StartRound(parent=POOL, request_id="r"), range(8)))
    assert all(reply == replies[0] for reply in replies)
    assert api.revision() == 2


def test_an_update_takes_the_masked_fields_and_clears_the_unset(api):
    api.create(PATH, max_rounds=2, default_patience=3)
    settings = api.UpdatePool(name=POOL, settings={"seed": 9, "max_probes_per_round": 1},
                              update_mask={"paths": ["seed", "max_rounds"]}).pool.settings
    assert (settings.seed, settings.default_patience) == (9, 3)
    assert not settings.HasField("max_rounds") and not settings.HasField("max_probes_per_round")
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "update_mask"):
        api.UpdatePool(name=POOL, update_mask={"paths": ["rounds"]})


def test_lists_come_in_pages(api):
    ids = ["a", "a/b", "b%", "é"]
    for pool_id in reversed(ids):
        api.create(PATH, pool_id)
    first = api.ListPools(page_size=3)
    last = api.ListPools(page_size=3, page_token=first.next_page_token)
    assert [pool.id for pool in [*first.pools, *last.pools]] == ids
    assert not last.next_page_token

    page = api.ListParticipants(parent=first.pools[1].name, page_size=3)
    page = api.ListParticipants(parent=first.pools[1].name, page_token=page.next_page_token)
    assert [person.name for person in page.participants] == ["pools/a%2Fb/participants/d"]
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "page_token"):
        api.ListPairs(parent="pools/a", page_token="guess")


def test_a_watch_replays_history_then_follows_until_the_pool_is_deleted(api):
    pool = api.create(PATH)
    api.StartRound(parent=POOL)
    watch = api.WatchPool(name=POOL, after_revision=1)
    assert len(next(watch).event.round_started.probes) == 2
    api.ReportOutcome(parent=POOL, report=report("1", "SUCCESS"), request_id="mine")
    api.CorrectOutcome(parent=POOL, report=report("1", "FAILURE"))
    reported, corrected = next(watch).event, next(watch).event
    assert (reported.revision, reported.request_id, corrected.revision) == (3, "mine", 4)
    assert corrected.outcome_corrected.before == reported.outcomes_reported.reports[0]

    api.DeletePool(name=POOL)
    with refused("NOT_FOUND", "POOL_NOT_FOUND"):
        next(watch)
    api.create(PATH)
    with refused("NOT_FOUND", "POOL_NOT_FOUND"):
        next(api.WatchPool(name=POOL, uid=pool.uid))


def test_no_reply_outgrows_a_default_client(api, cli):
    pairs = [(f"a{i:0250}", f"b{i:0250}", 0.5) for i in range(9000)]
    parts = [{"pool_id": "p"}] + [{"contents": contents(pairs[i::3])} for i in range(3)]
    api.stub.UploadPool(message("UploadPoolRequest", part=part, last=part is parts[-1])
                        for part in parts)
    assert len(merge(api.PreviewPlan(name=POOL)).plan.probes) == len(pairs)

    page = api.StartRound(parent=POOL, request_id="round")
    probes = list(page.probes)
    while page.next_page_token:
        page = api.ListProbes(parent=POOL, round=1, page_size=10**6,
                              page_token=page.next_page_token)
        probes += page.probes
    assert len({probe.id for probe in probes}) == len(probes) == len(pairs)
    assert len(cli("round", "start", "p", "--request-id", "round")["probes"]) == len(pairs)

    events = [part.event for part in api.WatchPool(name=POOL, stop_at_end=True)]
    created = merge([event for event in events if event.revision == 1]).pool_created
    assert len(created.contents.pairing.pairs) == len(pairs)
    assert len(cli("pool", "history", "p")["events"][1]["round_started"]["probes"]) == len(pairs)


@pytest.mark.parametrize("second, code", [
    (None, "INVALID_ARGUMENT"),
    (b"\x0a\x03\x0a\x01\xe9", "INVALID_ARGUMENT"),
    (bytes(65 << 20), "RESOURCE_EXHAUSTED"),
], ids=["no last part", "a part that is not UTF-8", "an oversized part"])
@BINARY_ONLY
def test_an_upload_that_breaks_off_creates_nothing(api, server, second, code):
    server.restart("--log-level", "debug")
    api.reconnect()
    first = message("UploadPoolRequest", part={"pool_id": "p"}).SerializeToString()
    last = message("UploadPoolRequest", last=True).SerializeToString()
    upload = api.channel.stream_unary("/matchprobe.v1.MatchprobeService/UploadPool")
    with pytest.raises(grpc.RpcError) as caught:
        upload(iter([first, second, last] if second else [first]))
    assert caught.value.code().name == code
    server.wait_for_log("UploadPool")
    assert not api.ListPools().pools


@GRPC_ONLY
def test_a_round_of_one_probe_stores_little_however_many_sit_out(api, server):
    api.create([(f"a{i}", f"b{i}", 0.5) for i in range(5000)], strategy="greedy")
    for _ in range(3):
        started = api.StartRound(parent=POOL)
        api.ReportOutcome(parent=POOL, report=report(started.probes[0].id, "FAILURE"))
    alone, held = round_pb2.SIT_OUT_REASON_NO_CANDIDATE, round_pb2.SIT_OUT_REASON_HELD_FOR_LATER
    counts = {count.reason: count.count for count in started.round.sit_out_counts}
    assert counts == {alone: 4, held: 9994}
    for number, reasons in [(1, {held}), (3, {alone, held})]:
        page = api.ListSitOuts(parent=f"{POOL}/rounds/{number}", page_size=10_000)
        assert len(page.sit_outs) == 9998 and {entry.reason for entry in page.sit_outs} == reasons
    with contextlib.closing(sqlite3.connect(server.data / "matchprobe.db")) as database:
        [[size]] = database.execute("SELECT max(length(bytes)) FROM records WHERE revision > 2")
    assert size < 500


def test_input_past_a_limit_is_refused(api, server):
    server.restart("--max-pairs", "3", "--max-batch", "1")
    with refused("RESOURCE_EXHAUSTED", "LIMIT_EXCEEDED"):
        api.create(PATH + [("a", "d", 1)])
    api.create(PATH)
    with refused("RESOURCE_EXHAUSTED", "LIMIT_EXCEEDED"):
        api.AddPairs(parent=POOL, pairs=[{"a": "a", "b": "d", "probability": 1}])
    with refused("RESOURCE_EXHAUSTED", "LIMIT_EXCEEDED", "reports"):
        api.BatchReportOutcomes(parent=POOL, reports=[report("1", "SUCCESS")] * 2)


@BINARY_ONLY
def test_a_kind_of_pool_from_a_later_api_is_not_taken_for_an_empty_one(api):
    unknown_kind = message("Contents")
    unknown_kind.ParseFromString(b"\x7a\x00")
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "contents"):
        api.CreatePool(pool_id="p", contents=unknown_kind)


@GRPC_ONLY
def test_health_and_reflection_answer(api):
    serving = b"\x08\x01"
    check = api.channel.unary_unary("/grpc.health.v1.Health/Check")
    assert check(b"") == check(b"\x0a\x1fmatchprobe.v1.MatchprobeService") == serving
    list_services = b"\x3a\x00"
    reflect = api.channel.stream_stream(
        "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
    assert b"matchprobe.v1.MatchprobeService" in next(reflect(iter([list_services])))
    describe_service = b"\x22\x1fmatchprobe.v1.MatchprobeService"
    assert b"StartRoundRequest" in next(reflect(iter([describe_service])))
