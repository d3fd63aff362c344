"""Compares the strategies by simulation, and prints the tables of docs/benchmarks.md."""

import argparse
import csv
import json
import os
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Iterable

from families import FAMILIES

IN_ROUNDS = ["lookahead", "max-weight", "round-color-probe", "dependent-rounding"]
ONE_AT_A_TIME = ["greedy", "hybrid", "edge-probe", "random-order"]

Pools = dict[str, list[str]]  # The arguments that name each pool.


def print_table(title: str, headings: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


class Bench:
    def __init__(self, cli: str, trials: int) -> None:
        self.cli = cli
        self.trials = trials

    def run(self, *arguments: str) -> Any:
        return json.loads(subprocess.run([self.cli, *arguments, "--json"], check=True,
                                         stdout=subprocess.PIPE).stdout)

    def simulate(self, pool: list[str], strategies: list[str], *options: str) -> Any:
        return self.run("simulate", *pool, "--strategy", ",".join(strategies),
                        "--trials", str(self.trials), *options)

    def against_practice(self, title: str, pools: Pools) -> None:
        rows, shares, gains = [], [], []
        for name, pool in pools.items():
            simulation = self.simulate(pool, ["lookahead", "max-weight"])
            ours, theirs = simulation["results"]
            shares.append(ours["share_of_bound"])
            gains.append(ours["mean"] / theirs["mean"] - 1)
            rows.append([
                name, f"{simulation['lp_bound']:.4g}", f"{simulation['upper_bound']:.4g}",
                *(f"{r['mean']:.4g} ± {r['standard_error']:.2g}" for r in (ours, theirs)),
                f"{shares[-1]:.3f}", f"{gains[-1]:+.1%}", f"{ours['mean_rounds']:.1f}"])
        rows.append(["**Mean**", "", "", "", "", f"**{statistics.mean(shares):.3f}**",
                     f"**{statistics.mean(gains):+.1%}**", ""])
        print_table(title, ["Pool", "`lp_bound`", "`upper_bound`", "`lookahead`", "`max-weight`",
                            "Share of bound", "Gain", "Rounds"], rows)

    def all_strategies(self, title: str, pools: Pools) -> None:
        strategies = IN_ROUNDS + ONE_AT_A_TIME
        rows = ([name, *(f"{result['share_of_bound']:.3f}"
                         for result in self.simulate(pool, strategies)["results"])]
                for name, pool in pools.items())
        print_table(title, ["Pool", *(f"`{name}`" for name in strategies)], rows)

    def real_outcomes(self, data: Path) -> None:
        strategies = IN_ROUNDS + ONE_AT_A_TIME
        pool = [str(data / "pairs.csv"), "--patience", "5"]
        model = self.simulate(pool, strategies)["results"]
        real = self.simulate(pool, strategies, "--truth", str(data / "truth.csv"))["results"]
        print_table(
            "Speed dating, at patience 5",
            ["Strategy", "Expected matches", "Share of bound", "Rounds", "Real matches"],
            ([f"`{a['strategy']}`", f"{a['mean']:.1f} ± {a['standard_error']:.1f}",
              f"{a['share_of_bound']:.3f}", f"{a['mean_rounds']:.1f}", f"{b['mean']:.0f}"]
             for a, b in zip(model, real)))


def reference_pools(datasets: Path) -> Pools:
    with open(datasets / "pairing/reference.csv", newline="") as file:
        folders = [datasets / "pairing" / row["pool"] for row in csv.DictReader(file)]
    return {folder.name: [str(folder / "pairs.csv"), "--people", str(folder / "people.csv")]
            for folder in folders}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--cli", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=2, help="of the generated pools")
    arguments = parser.parse_args()
    bench = Bench(arguments.cli, arguments.trials)
    start = time.monotonic()

    with tempfile.TemporaryDirectory() as directory:
        pools = {name: family(random.Random(arguments.seed)).write(Path(directory, name))
                 for name, family in FAMILIES.items()}
        bench.against_practice("Generated families", pools)

    if datasets := os.environ.get("MATCHPROBE_DATASETS"):
        pools = reference_pools(Path(datasets))
        bench.against_practice("Reference pools, in 4 rounds",
                               {name: pool + ["--rounds", "4"] for name, pool in pools.items()})
        bench.all_strategies("Every strategy's share of the bound, with no limit on rounds", pools)
        bench.real_outcomes(Path(datasets, "speed-dating"))
    else:
        print("\nMATCHPROBE_DATASETS is not set, so the reference pools are left out.")
    print(f"\n{arguments.trials} trials each, in {time.monotonic() - start:.0f} s "
          f"on {len(os.sched_getaffinity(0))} cores.")


if __name__ == "__main__":
    main()
