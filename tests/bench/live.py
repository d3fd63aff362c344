"""A server of the benchmarks' own, on loopback, with its data on the disk under test."""

import json
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from bench import Bench, measure


class Live:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.data = bench.scratch / "data"

    def __enter__(self) -> "Live":
        log = self.bench.scratch / "server.log"
        with open(log, "w") as file:
            self.process = subprocess.Popen(
                [self.bench.program("matchprobed"), "--listen", "127.0.0.1:0", "--data", self.data,
                 "--http", "127.0.0.1:0"], stderr=file)
        while not (found := re.search(r"listening on (\S+),", log.read_text())):
            if self.process.poll() is not None:
                raise RuntimeError(log.read_text())
            time.sleep(0.001)
        self.address = found[1]
        self.url = re.findall(r"HTTP at (\S+)", log.read_text())[0]
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def run(self, *arguments: str) -> Any:
        return self.bench.run(*arguments, "--server", self.address)

    def megabytes(self, peak: bool = False) -> float:
        """The server's resident memory, now or at its highest."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(rf"{'VmHWM' if peak else 'VmRSS'}:\s*(\d+)", status)[0]) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def load(self, work: str, pool: str, clients: int, calls: int) -> Any:
        """See load.cc."""
        return json.loads(measure(self.bench.program("matchprobe_load"), self.address, work, pool,
                                  str(clients), str(calls)).output)


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:.2f}"
