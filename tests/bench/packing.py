"""Compares the strategies of packing pools by simulation."""

import random

from bench import Bench, estimate, print_table
from packing_families import FAMILIES

STRATEGIES = ["lookahead", "greedy", "paper"]


def run(bench: Bench) -> None:
    rows = []
    for name, family in FAMILIES.items():
        pool = bench.write_json(name, family(random.Random(bench.seed)))
        simulation = bench.simulate([pool], STRATEGIES)
        ours, greedy, paper = results = simulation["results"]
        rows.append([name, f"{simulation['lp_bound']:.4g}", *map(estimate, results),
                     f"{paper['guarantee']['ratio']:.3g}",
                     f"{ours['mean'] / simulation['lp_bound']:.3f}",
                     f"{ours['mean'] / greedy['mean'] - 1:+.1%}",
                     f"{ours['mean_rounds']:.0f} and {greedy['mean_rounds']:.0f}"])
    print_table("Packing", ["Pool", "`lp_bound`", *(f"`{name}`" for name in STRATEGIES),
                            "Its ratio", "Share of LP", "Gain", "Rounds"], rows)
