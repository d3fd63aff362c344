"""Plays a pool from an operator's backend, with nothing but the code that protoc generates.

Run these in a checkout, or in the installed manual's folder, /usr/share/doc/matchprobe:

    generated=$(mktemp -d)
    protoc -I proto --python_out=$generated --grpc_python_out=$generated \\
        --plugin=protoc-gen-grpc_python=$(which grpc_python_plugin) proto/matchprobe/v1/*.proto
    PYTHONPATH=$generated python3 examples/python/play_pool.py evening \\
        examples/pairing/pairs.csv examples/pairing/truth.csv
"""

import argparse
import csv
import time
import uuid
from typing import Any, Callable, Iterator

import grpc
from matchprobe.v1 import contents_pb2, pool_pb2, probe_pb2, round_pb2, service_pb2_grpc

DEADLINE_SECONDS = 120
RETRY_SECONDS = 30

Rows = list[dict[str, str]]


def call(method: Callable[..., Any], request: Any) -> Any:
    """Makes a call, and repeats it while the server is away or busy.

    A write gets a request id first, so that it takes effect once however often it is sent.
    """
    if hasattr(request, "request_id"):
        request.request_id = str(uuid.uuid4())
    give_up = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            return method(request, timeout=DEADLINE_SECONDS)
        except grpc.RpcError as error:
            reason = dict(error.trailing_metadata() or ()).get("matchprobe-reason")
            may_pass = (error.code() in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)
                        or reason in ("SERVER_BUSY", "POOL_BUSY"))
            if not may_pass or time.monotonic() > give_up:
                raise
            time.sleep(0.2)


def create_pool(stub: Any, pool_id: str, rows: Rows, settings: Any) -> str:
    """Creates a pool and returns its name. For one over 64 MiB, stream it with UploadPool."""
    people = {row[side] for row in rows for side in "ab"}
    contents = contents_pb2.PairingContents(
        participants=[contents_pb2.ParticipantEntry(id=person) for person in sorted(people)],
        pairs=[
            contents_pb2.PairEntry(a=row["a"], b=row["b"], probability=float(row["probability"]),
                                   weight=float(row.get("weight", 1)))
            for row in rows
        ],
    )
    request = pool_pb2.CreatePoolRequest(
        pool_id=pool_id, settings=settings, contents=contents_pb2.Contents(pairing=contents))
    return str(call(stub.CreatePool, request).pool.name)


def start_round(stub: Any, pool: str) -> Iterator[Any]:
    """Yields the probes of the next round, of which there are none once the pool has ended."""
    page = started = call(stub.StartRound, round_pb2.StartRoundRequest(parent=pool))
    yield from page.probes
    while page.next_page_token:
        page = call(stub.ListProbes, probe_pb2.ListProbesRequest(
            parent=pool, round=started.round.number, page_token=page.next_page_token))
        yield from page.probes


def play(stub: Any, pool: str, succeeds: Callable[[Any], bool]) -> None:
    while probes := list(start_round(stub, pool)):
        reports = [
            probe_pb2.OutcomeReport(
                probe_id=probe.id,
                outcome=probe_pb2.OUTCOME_SUCCESS if succeeds(probe) else probe_pb2.OUTCOME_FAILURE)
            for probe in probes
        ]
        progress = call(stub.BatchReportOutcomes,
                        probe_pb2.BatchReportOutcomesRequest(parent=pool, reports=reports)).progress
        print(f"round {progress.round_count}: {len(probes)} probes, "
              f"{progress.match_count} matches so far")


def read_rows(path: str) -> Rows:
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def main() -> None:
    parser = argparse.ArgumentParser(description="Plays a pool against known outcomes.")
    parser.add_argument("pool_id")
    parser.add_argument("pairs", help="a,b,probability[,weight]")
    parser.add_argument("truth", help="a,b,outcome")
    parser.add_argument("--server", default="127.0.0.1:50051")
    parser.add_argument("--patience", type=int, default=3)
    arguments = parser.parse_args()
    successes = {frozenset((row["a"], row["b"]))
                 for row in read_rows(arguments.truth) if row["outcome"] == "success"}

    with grpc.insecure_channel(arguments.server) as channel:
        stub = service_pb2_grpc.MatchprobeServiceStub(channel)
        settings = pool_pb2.Settings(default_patience=arguments.patience)
        pool = create_pool(stub, arguments.pool_id, read_rows(arguments.pairs), settings)
        play(stub, pool, lambda probe: frozenset(probe.participants) in successes)
        progress = call(stub.GetPool, pool_pb2.GetPoolRequest(name=pool)).pool.progress
        print(f"{progress.match_count} matches of weight {progress.matched_weight:g}")


if __name__ == "__main__":
    main()
