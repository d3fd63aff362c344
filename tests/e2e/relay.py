"""A relay on loopback that can lose the answer to a request and hang up, or fall silent."""

import contextlib
import re
import select
import socket
import socketserver
import threading


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), Passage)
        self.target = ("127.0.0.1", int(target.rpartition(":")[2]))
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.pattern = self.end = None
        self.lost = b""
        self.passages = []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def lose_answer_to(self, pattern, end):
        """Once what a caller has sent has `pattern`, what comes back is lost, up to `end`."""
        self.pattern, self.end, self.lost = pattern, end, b""

    def fall_silent(self):
        """The connections that are open now carry nothing more, yet stay open at both ends."""
        for passage in self.passages:
            passage.is_silent = True

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Passage(socketserver.BaseRequestHandler):
    is_silent = False

    def handle(self):
        relay, caller = self.server, self.request
        relay.passages.append(self)
        sent, is_losing = b"", False
        with contextlib.suppress(OSError), socket.create_connection(relay.target) as callee:
            ends = [caller, callee]
            while ends:
                source = select.select(ends, [], [])[0][0]
                data = source.recv(1 << 16)
                if self.is_silent:
                    if not data:
                        ends.remove(source)
                    continue
                if not data:
                    return
                if source is caller:
                    sent += data
                    if relay.pattern and re.search(relay.pattern, sent, re.DOTALL):
                        relay.pattern, is_losing = None, True
                    callee.sendall(data)
                elif is_losing:
                    relay.lost += data
                    if relay.end in relay.lost:
                        return
                else:
                    caller.sendall(data)
