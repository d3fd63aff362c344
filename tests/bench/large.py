"""Large pairing pools: our solvers beside general ones, and the server under load."""

import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import families
from bench import Bench, Run, estimate, measure, print_table
from live import Live, milliseconds


class City:
    def __init__(self, bench: Bench, pairs: int, weighted: bool = True) -> None:
        self.bench = bench
        self.pairs = pairs
        self.directory = bench.scratch / f"{pairs}-{weighted}"
        self.arguments = families.city(random.Random(bench.seed), pairs, weighted).write(
            self.directory)

    def solve(self, solver: str) -> Any:
        program = ([sys.executable, str(Path(__file__).with_name("highs.py"))] if solver == "highs"
                   else [self.bench.program("matchprobe_solvers")])
        return json.loads(measure(*program, str(self.directory), solver).output)

    def plan(self, strategy: str = "lookahead") -> Run:
        """The median of three."""
        runs = [measure(self.bench.cli, "plan", *self.arguments, "--strategy", strategy, "--json")
                for _ in range(3)]
        return sorted(runs, key=lambda run: run.seconds)[1]


def run_solvers(bench: Bench) -> None:
    pools = {"weighted": City(bench, 200_000), "unweighted": City(bench, 200_000, False)}
    rows = []
    for name, pool in pools.items():
        ours, closer, highs = results = [
            pool.solve(solver) for solver in ("0.001", "0.0001", "highs")]
        # Clp takes many minutes where weights are equal.
        exact = pool.solve("clp") if name == "weighted" else highs
        for found, gap in (ours, 1e-3), (closer, 1e-4):
            assert found["value"] <= min(exact["value"], highs["value"]) * (1 + 1e-9)
            assert exact["value"] <= found["bound"] <= found["value"] * (1 + gap)
        clp = "not run" if exact is highs else f"{exact['seconds']:.3g}"
        rows.append([name, *(f"{result['seconds']:.3g}" for result in results), clp,
                     f"{highs['seconds'] / ours['seconds']:.0f}×"])
    print_table("LP1 at 200,000 pairs, in seconds",
                ["Pool", "Ours to 0.1%", "Ours to 0.01%", "HiGHS, exact", "Clp, exact",
                 "HiGHS / ours"], rows)


def plans(small: City, middle: City, large: City) -> None:
    lemon_seconds = statistics.median(large.solve("lemon")["seconds"] for _ in range(3))
    runs = [(pool, "lookahead", pool.plan()) for pool in (small, middle, large)]
    runs += [(large, name, large.plan(name)) for name in ("max-weight", "round-color-probe")]
    print_table("The whole `matchprobe plan`",
                ["Pairs", "Strategy", "Seconds", "Peak bytes a pair"],
                ([f"{pool.pairs:,}", f"`{name}`", f"{run.seconds:.2f}",
                  f"{run.megabytes * 2**20 / pool.pairs:.0f}"] for pool, name, run in runs))
    print(f"\nAt 1,000,000, one LEMON matching on all pairs takes {lemon_seconds:.1f} s, or "
          f"{lemon_seconds / runs[2][2].seconds:.1f} times as long as our whole plan.")


def equal_odds(bench: Bench) -> None:
    rng = random.Random(bench.seed)
    shapes = {"1,000 people, all pairs": list(itertools.combinations(range(1000), 2)),
              "50,000 people, 1,000,000 pairs": list(families.dating(rng, 50_000, 1_000_000))}
    rows = []
    for name, edges in shapes.items():
        seconds = []
        for spread in 0, 0.25:
            pool = families.Pool({edge: (0.3 + rng.uniform(-spread, spread), 1) for edge in edges},
                                 [3] * (1 + max(max(edge) for edge in edges)), rounds=4)
            seconds.append(measure(bench.cli, "plan", *pool.write(bench.scratch / "odds")).seconds)
        rows.append([name, *(f"{each:.2f}" for each in seconds), f"{seconds[0] / seconds[1]:.1f}"])
    print_table("Equal odds, in seconds", ["Pool", "All 0.3", "From 0.05 to 0.55", "Ratio"], rows)


def quality(bench: Bench, pool: City) -> None:
    found = bench.run("simulate", *pool.arguments, "--trials", "20")
    ours, baseline = found["results"]
    print_table("Five rounds at 200,000 pairs, in 20 trials",
                ["`lp_bound`", "`upper_bound`", "`lookahead`", "`max-weight`", "Gain"],
                [[f"{found['lp_bound']:.0f}", f"{found['upper_bound']:.0f}", estimate(ours, 5),
                  estimate(baseline, 5), f"{ours['mean'] / baseline['mean'] - 1:+.1%}"]])


def sync_rate(directory: Path) -> float:
    """Syncs a second, each of one page written over, as in a write-ahead log."""
    count, page = 2000, bytes(4096)
    with open(directory / "syncs", "wb", buffering=0) as file:
        file.write(page * count)
        os.fsync(file.fileno())
        start = time.monotonic()
        for number in range(count):
            os.pwrite(file.fileno(), page, number * len(page))
            os.fdatasync(file.fileno())
        return count / (time.monotonic() - start)


def middles(rows: list[list[float]]) -> list[float]:
    return [statistics.median(column) for column in zip(*rows)]


def server(bench: Bench, large: City) -> None:
    tiny = City(bench, 1000)
    with Live(bench) as live:
        start = time.monotonic()
        live.run("pool", "create", "large", *large.arguments, "--strategy", "max-weight")
        upload_seconds = time.monotonic() - start
        live.run("round", "start", "large")
        medians = []
        for name in map(str, range(21)):
            live.run("pool", "create", name, *tiny.arguments, "--strategy", "max-weight")
            live.run("round", "start", name)
            medians.append([live.load("reports", pool, 1, 20)["median"]
                            for pool in (name, "large")])
        rates = [[live.load(work, "large", 32, 5000)["rate"] for work in ("health", "reports")]
                 for _ in range(3)]
    start = time.monotonic()
    with Live(bench) as live:
        live.run("participant", "show", "large", "p0")
        restart_seconds = time.monotonic() - start
    in_tiny, in_large = middles(medians)
    health, reports = middles(rates)
    print_table("The server", ["Work", "Measured", "Beside"], [
        ["Durable outcomes, 32 clients", f"{reports:,.0f} a second",
         f"{health:,.0f} health checks, or {sync_rate(bench.scratch):,.0f} single syncs"],
        ["One outcome's median, 1,000,000 pairs", f"{milliseconds(in_large)} ms",
         f"{milliseconds(in_tiny)} ms with 1,000 pairs"],
        ["From restart to an answer about that pool", f"{restart_seconds:.2f} s",
         f"{upload_seconds:.2f} s to upload it"]])


def watchers(bench: Bench, pool: City) -> None:
    def settled() -> float:
        time.sleep(2)
        return live.megabytes()

    with Live(bench) as live:
        live.run("pool", "create", "watched", *pool.arguments)
        before = peak = settled()
        readers = [subprocess.Popen([bench.cli, "pool", "history", "watched", "--server",
                                     live.address], stdout=subprocess.DEVNULL) for _ in range(20)]
        while any(reader.poll() is None for reader in readers):
            peak = max(peak, live.megabytes())
            time.sleep(0.01)
        if any(reader.returncode for reader in readers):
            raise RuntimeError("a watcher failed")
        after = settled()
    print_table(f"Twenty watchers of {pool.pairs:,} pairs", ["Before", "At most", "After"],
                [[f"{size:.0f} MB ({size / before:.1f}×)" for size in (before, peak, after)]])


def run(bench: Bench) -> None:
    middle, large = City(bench, 200_000), City(bench, 1_000_000)
    plans(City(bench, 100_000), middle, large)
    equal_odds(bench)
    quality(bench, middle)
    watchers(bench, middle)
    server(bench, large)
