"""The API over a channel with default options, with keyword arguments for requests."""

import contextlib
import time

import grpc
import pytest
from connect import Channel
from google.protobuf import symbol_database
from harness import Server
from matchprobe.v1 import service_pb2_grpc


def message(name, /, **fields):
    return symbol_database.Default().GetSymbol(f"matchprobe.v1.{name}")(**fields)


def contents(pairs):
    """From tuples (a, b, probability)."""
    people = sorted({person for pair in pairs for person in pair[:2]})
    return {"pairing": {"participants": [{"id": person} for person in people],
                        "pairs": [{"a": a, "b": b, "probability": p} for a, b, p in pairs]}}


def merge(parts):
    whole, *rest = parts
    for part in rest:
        whole.MergeFrom(part)
    return whole


def reason_of(error):
    return dict(error.trailing_metadata() or ()).get("matchprobe-reason")


def persist(call):
    """Repeats a call for as long as the API guide says to."""
    give_up = time.monotonic() + 120
    while True:
        try:
            return call()
        except grpc.RpcError as error:
            may_pass = (error.code().name == "UNAVAILABLE"
                        or reason_of(error) in ("POOL_BUSY", "SERVER_BUSY"))
            if not may_pass or time.monotonic() > give_up:
                raise
            time.sleep(0.01)


class Api:
    codec = None  # If set, calls go over HTTP.

    def __init__(self, address, token=None, credentials=None, options=()):
        self.channel = (Channel(Server.by_address[address].http, self.codec) if self.codec
                        else grpc.secure_channel(address, credentials, options) if credentials
                        else grpc.insecure_channel(address, options))
        self.stub = service_pb2_grpc.MatchprobeServiceStub(self.channel)
        self.metadata = [("authorization", f"Bearer {token}")] if token else []

    @classmethod
    def eager(cls, server):
        """One that is quick to find a server that has restarted."""
        return cls(server.address, options=[("grpc.initial_reconnect_backoff_ms", 100),
                                            ("grpc.max_reconnect_backoff_ms", 100)])

    def __getattr__(self, method):
        def call(timeout=120, **fields):
            request = message(f"{method}Request", **fields)
            return getattr(self.stub, method)(request, timeout=timeout, wait_for_ready=True,
                                              metadata=self.metadata)
        return call

    def history(self, name="pools/p"):
        return [part.event for part in persist(
            lambda: list(self.WatchPool(name=name, stop_at_end=True)))]

    def reconnect(self):
        """After a restart, the first call may still find the dead connection."""
        with contextlib.suppress(grpc.RpcError):
            self.GetServerInfo()
        self.GetServerInfo()

    def create(self, pairs, pool_id="p", **settings):
        return self.CreatePool(pool_id=pool_id, contents=contents(pairs), settings=settings).pool

    def revision(self, name="pools/p"):
        return self.GetPool(name=name).pool.revision


@contextlib.contextmanager
def refused(code, reason, field=None):
    with pytest.raises(grpc.RpcError) as caught:
        yield caught
    metadata = dict(caught.value.trailing_metadata())
    assert (caught.value.code().name, metadata.get("matchprobe-reason")) == (code, reason)
    if field:
        assert metadata["matchprobe-field"] == field
        assert caught.value.details().startswith(field)
