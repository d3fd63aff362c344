"""Compares the strategies of pairing pools by simulation."""

import csv
import math
import random
import statistics
from pathlib import Path

from bench import Bench, estimate, print_table
from families import FAMILIES, small

STRATEGIES = ["lookahead", "max-weight", "round-color-probe", "dependent-rounding",
              "greedy", "hybrid", "edge-probe", "random-order"]

Pools = dict[str, list[str]]  # The arguments that name each pool.


def against_practice(bench: Bench, title: str, pools: Pools) -> None:
    rows, shares, gains = [], [], []
    for name, pool in pools.items():
        simulation = bench.simulate(pool, ["lookahead", "max-weight"])
        ours, theirs = simulation["results"]
        shares.append(ours["share_of_bound"])
        gains.append(ours["mean"] / theirs["mean"] - 1)
        rows.append([name, f"{simulation['lp_bound']:.4g}", f"{simulation['upper_bound']:.4g}",
                     estimate(ours), estimate(theirs), f"{shares[-1]:.3f}", f"{gains[-1]:+.1%}",
                     f"{ours['mean_rounds']:.1f}"])
    rows.append(["**Mean**", "", "", "", "", f"**{statistics.mean(shares):.3f}**",
                 f"**{statistics.mean(gains):+.1%}**", ""])
    print_table(title, ["Pool", "`lp_bound`", "`upper_bound`", "`lookahead`", "`max-weight`",
                        "Share of bound", "Gain", "Rounds"], rows)


def small_pools(bench: Bench, count: int = 300) -> None:
    rng = random.Random(bench.seed)
    gains, losses = [], 0
    for _ in range(count):
        ours, theirs = bench.simulate(small(rng).write(bench.scratch / "small"),
                                      ["lookahead", "max-weight"])["results"]
        gains.append(ours["mean"] / theirs["mean"] - 1)
        noise = 2 * math.hypot(ours["standard_error"], theirs["standard_error"]) / theirs["mean"]
        losses += gains[-1] + noise < -0.005
    print_table(f"{count} small pools", ["Mean gain", "Worst", "Best", "Pools that lose"],
                [[f"{statistics.mean(gains):+.1%}", f"{min(gains):+.1%}", f"{max(gains):+.1%}",
                  str(losses)]])


def all_strategies(bench: Bench, title: str, pools: Pools) -> None:
    rows = ([name, *(f"{result['share_of_bound']:.3f}"
                     for result in bench.simulate(pool, STRATEGIES)["results"])]
            for name, pool in pools.items())
    print_table(title, ["Pool", *(f"`{name}`" for name in STRATEGIES)], rows)


def real_outcomes(bench: Bench, data: Path) -> None:
    pool = [str(data / "pairs.csv"), "--patience", "5"]
    model = bench.simulate(pool, STRATEGIES)["results"]
    real = bench.simulate(pool, STRATEGIES, "--truth", str(data / "truth.csv"))["results"]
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


def run(bench: Bench) -> None:
    against_practice(bench, "Generated families",
                     {name: family(random.Random(bench.seed)).write(bench.scratch / name)
                      for name, family in FAMILIES.items()})
    small_pools(bench)
    if bench.datasets:
        pools = reference_pools(bench.datasets)
        against_practice(bench, "Reference pools, in 4 rounds",
                         {name: pool + ["--rounds", "4"] for name, pool in pools.items()})
        all_strategies(bench, "Every strategy's share of the bound, with no limit on rounds", pools)
        real_outcomes(bench, bench.datasets / "speed-dating")
