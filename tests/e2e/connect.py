"""The Connect protocol in the shape of a gRPC channel, so that one test can run over both."""

import contextlib
import functools
import http.client
import json
import select
import socket
import struct

import grpc
from google.protobuf import json_format, symbol_database


def frame(message, flags=0):
    return struct.pack(">BI", flags, len(message)) + message


class ConnectError(grpc.RpcError):
    def __init__(self, error, metadata=()):
        super().__init__(error)
        self.error, self.metadata = error, list(metadata)

    def code(self):
        return grpc.StatusCode[self.error["code"].replace("canceled", "cancelled").upper()]

    def details(self):
        return self.error["message"]

    def trailing_metadata(self):
        return self.metadata


class Call:
    """Sends its requests at once, and is an iterator over the replies."""

    def __init__(self, channel, path, is_stream, requests, timeout=None, metadata=(), **_):
        self.is_stream, self.is_json = is_stream, channel.codec == "json"
        self.reply_type = symbol_database.Default().GetSymbol(
            f"matchprobe.v1.{path.rpartition('/')[2]}Response")
        encoded = [request if isinstance(request, bytes)
                   else json_format.MessageToJson(request).encode() if self.is_json
                   else request.SerializeToString() for request in requests]
        headers = {"Content-Type": f"application/{'connect+' * is_stream}{channel.codec}",
                   **({"Connect-Timeout-Ms": int(1000 * timeout)} if timeout else {}),
                   **dict(metadata or ())}
        self.connection = http.client.HTTPConnection(channel.address, timeout=120)
        self.connection.request("POST", path, map(frame, encoded) if is_stream else encoded[0],
                                headers)
        self.socket = self.connection.sock
        self.response = self.connection.getresponse()

    def __iter__(self):
        return self

    def __next__(self):
        if not self.is_stream:
            body = self.response.read()
            if self.response.status != 200:
                raise ConnectError(json.loads(body), (
                    (name.removeprefix("trailer-"), value)
                    for name, value in self.response.getheaders() if name.startswith("trailer-")))
        else:
            assert self.response.status == 200
            flags, size = struct.unpack(">BI", self.response.read(5))
            body = self.response.read(size)
            if flags == 2:
                end = json.loads(body)
                assert self.response.read() == b""
                if "error" not in end:
                    raise StopIteration
                raise ConnectError(end["error"], (
                    (name, value) for name, (value,) in end.get("metadata", {}).items()))
        return (json_format.Parse(body, self.reply_type()) if self.is_json
                else self.reply_type.FromString(body))

    def done(self):
        """Reads all that has come."""
        while select.select([self.socket], [], [], 0)[0]:
            if self.socket.recv(1 << 20).endswith(b"\r\n0\r\n\r\n"):
                return True
        return False

    def cancel(self):
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)


class Channel:
    def __init__(self, address, codec):
        self.address, self.codec = address, codec

    def unary_unary(self, path, **_):
        return lambda request, **options: next(Call(self, path, False, [request], **options))

    def unary_stream(self, path, **_):
        return lambda request, **options: Call(self, path, True, [request], **options)

    def stream_unary(self, path, **_):
        call = functools.partial(Call, self, path, True)
        return lambda requests, **options: list(call(requests, **options))[0]

    def close(self):
        """Each call has a connection of its own."""
