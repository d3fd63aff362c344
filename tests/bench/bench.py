"""What the benchmarks share: the command line under test, and the tables that they print."""

import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Optional


def print_table(title: str, headings: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def estimate(result: Any, digits: int = 4) -> str:
    return f"{result['mean']:.{digits}g} ± {result['standard_error']:.2g}"


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float  # The peak of the process, or of a child of its own.


def measure(*command: str) -> Run:
    # A child of this process would have this one's memory counted in its peak.
    start = time.monotonic()
    done = subprocess.run(["/usr/bin/time", "--format=\\n%M", *command], capture_output=True,
                          text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)}: {done.stderr}")
    return Run(done.stdout, time.monotonic() - start, int(done.stderr.split()[-1]) / 1024)


@dataclass
class Bench:
    cli: str
    trials: int
    seed: int
    scratch: Path
    datasets: Optional[Path]
    beside: Optional[str]  # The command line of another build.

    def program(self, name: str) -> str:
        return str(Path(self.cli).with_name(name))

    def write_json(self, name: str, pool: object) -> str:
        path = self.scratch / f"{name}.json"
        path.write_text(json.dumps(pool))
        return str(path)

    def run(self, *arguments: str) -> Any:
        return json.loads(measure(self.cli, *arguments, "--json").output)

    def simulate(self, pool: list[str], strategies: list[str], *options: str) -> Any:
        return self.run("simulate", *pool, "--strategy", ",".join(strategies),
                        "--trials", str(self.trials), *options)
