"""The largest and hardest plans, beside another build if one is given, and under deadlines."""

import itertools
import json
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable

import families
import market_families
import packing_families
from bench import Bench, Run, measure, print_table
from kidney import instance
from live import Live
from programmes import generate

ONE_SURE_ROUND = ["--rounds", "1", "--success", "1"]
LONG_CAPS = ["--max-cycle", "4", "--max-chain", "6"]


def compare(bench: Bench, arguments: list[str], runs: int,
            describe: Callable[[Run], str]) -> tuple[Run, list[str]]:
    """The builds take turns, and each one's median run counts. Returns ours, and a row's cells."""
    builds = [bench.cli, *([bench.beside] if bench.beside else [])]
    turns = [[measure(cli, "plan", *arguments, "--json") for cli in builds] for _ in range(runs)]
    columns: list[tuple[Run, ...]] = list(zip(*turns))
    medians = [sorted(each, key=lambda run: run.seconds)[runs // 2] for each in columns]
    cells = [f"{run.seconds:.1f} s, {describe(run)}" for run in medians]
    return medians[0], cells + [f"{run.seconds / medians[0].seconds:.1f}" for run in medians[1:]]


def headings(bench: Bench) -> list[str]:
    return ["Pool", "This build", *(["The other", "Times as fast"] if bench.beside else [])]


def exchanges(bench: Bench, datasets: Path) -> None:
    def gap(run: Run) -> str:
        found = json.loads(run.output)["optimality"]
        return f"{found['objective']:,.0f}, " + (
            "proven" if found["proven"] else f"within {found['gap']:.2%}")
    pools = {
        "300 recipients, scored, caps 4 and 6": [generate(bench, datasets, 300, 15, 1), *LONG_CAPS],
        "PrefLib 242, caps 4 and 6": [str(instance(datasets, 242)), *LONG_CAPS],
        "2,000 recipients, scored, caps 3": [generate(bench, datasets, 2000, 100, 1)]}
    print_table("Hard rounds of an exchange", headings(bench),
                ([name, *compare(bench, [*pool, *ONE_SURE_ROUND], 1, gap)[1]]
                 for name, pool in pools.items()))


def millions(bench: Bench, datasets: Path) -> None:
    def write(people: int) -> list[str]:
        folder = bench.scratch / str(people)
        measure(sys.executable, str(datasets / "../tools/make_pool.py"), str(folder), str(people),
                "40", "9")
        return [str(folder / "pairs.csv"), "--people", str(folder / "people.csv"), "--rounds", "5"]

    def memory(run: Run, pairs: float = 1e6) -> str:
        return f"{run.megabytes * 2**20 / pairs:.0f} bytes a pair"
    one, cells = compare(bench, write(50_000), 5, memory)
    print_table("Millions of pairs", headings(bench), [["1,000,000 pairs", *cells]])
    ten = measure(bench.cli, "plan", *write(500_000), "--json")
    print(f"\nTen million pairs take {ten.seconds:.1f} s, or {ten.seconds / one.seconds:.1f} times "
          f"as long, and {memory(ten, 1e7)}.")


def awkward_pools(bench: Bench) -> dict[str, list[str]]:
    rng = random.Random(bench.seed)

    def table(name: str, heading: str, rows: Any) -> str:
        path = bench.scratch / f"{name}.csv"
        path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
        return str(path)

    def equal(name: str, people: int, edges: Any, patience: int) -> list[str]:
        return families.Pool({edge: (0.3, 1) for edge in edges}, [patience] * people,
                             rounds=patience + 1).write(bench.scratch / name)
    arcs = table("arcs", "donor,recipient,score",
                 ((i, j, rng.randint(1, 90)) for i in range(310) for j in range(300)
                  if i != j and rng.random() < 0.2))
    guests = [table(f"guests-{count}", "id,age", ((i, rng.randint(20, 60)) for i in range(count)))
              for count in (3000, 100_000)]
    market = market_families.retail(rng, [3] * 3000, [(50.0, 3)] * 100, (0.05, 0.5), 1)
    return {
        "Pairing: 2,000 people, all pairs":
            equal("all", 2000, itertools.combinations(range(2000), 2), 3),
        "Pairing: 5 people with 100,000 partners each":
            equal("hubs", 100_005, itertools.product(range(5), range(5, 100_005)), 50),
        "Exchange: 60 arcs a donor, caps 6 and 50":
            [arcs, "--success", "0.5", "--max-cycle", "6", "--max-chain", "50"],
        "Exchange: the same arcs, with groups":
            [arcs, "--success", "0.5", "--objective", "expected-transplants",
             "--fallback", "groups"],
        "Evening: 3,000 guests, all pairs": [guests[0], "--rounds", "8"],
        "App: 100,000 users": [guests[1], "--views", "10", "--rounds", "8"],
        "Market: 3,000 items": [bench.write_json("market", market)],
        "Packing: 20,000 people":
            [bench.write_json("packing", packing_families.equal_dates(rng, 20_000))]}


def deadlines(bench: Bench) -> None:
    deadline = 3
    rows = []
    with Live(bench) as live:
        for number, (name, pool) in enumerate(awkward_pools(bench).items()):
            live.run("pool", "create", str(number), *pool)
            start = time.monotonic()
            done = subprocess.run([bench.cli, "plan", "--pool", str(number), "--json",
                                   "--server", live.address, "--timeout", str(deadline)],
                                  capture_output=True)
            share = (time.monotonic() - start) / deadline
            answer = ("None" if done.returncode
                      else "Cut short" if json.loads(done.stdout)["cut_short"] else "Whole")
            before = live.cpu_seconds()
            time.sleep(2)
            rows.append([name, answer, f"{share:.2f}", f"{live.cpu_seconds() - before:.1f}"])
            live.run("pool", "delete", str(number))
    print_table(f"A plan with a deadline of {deadline} s",
                ["Pool", "Answer", "Time / deadline", "Seconds of work afterwards"], rows)


def run(bench: Bench) -> None:
    if bench.datasets:
        exchanges(bench, bench.datasets)
        millions(bench, bench.datasets)
