"""The API over a channel with default options, with keyword arguments for requests."""

import contextlib

import grpc
import pytest
from google.protobuf import symbol_database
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


class Api:
    def __init__(self, address):
        self.channel = grpc.insecure_channel(address)
        self.stub = service_pb2_grpc.MatchprobeServiceStub(self.channel)

    def __getattr__(self, method):
        def call(timeout=120, **fields):
            request = message(f"{method}Request", **fields)
            return getattr(self.stub, method)(request, timeout=timeout, wait_for_ready=True)
        return call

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
        yield
    metadata = dict(caught.value.trailing_metadata())
    assert (caught.value.code().name, metadata.get("matchprobe-reason")) == (code, reason)
    if field:
        assert metadata["matchprobe-field"] == field
        assert caught.value.details().startswith(field)
