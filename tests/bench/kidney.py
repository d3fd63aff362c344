"""Kidney exchanges on PrefLib's instances: the strategies compared, and the solver against Cbc."""

import json
import re
import statistics
from pathlib import Path

import picef
from bench import Bench, estimate, measure, print_table

STRATEGIES = ["lookahead", "max-weight", "max-transplants"]


def instance(datasets: Path, number: int) -> Path:
    return datasets / f"kidney/preflib/00036-{number:08}.wmd"


def strategies(bench: Bench, title: str, pools: dict[int, Path], *options: str) -> None:
    rows, gains = [], []
    for number, pool in pools.items():
        simulation = bench.simulate([str(pool), "--rounds", "3"], STRATEGIES, *options)
        results = simulation["results"]
        gains.append(results[0]["mean"] / results[-1]["mean"] - 1)
        rows.append([str(number), f"{simulation['upper_bound']:.4g}", *map(estimate, results),
                     f"{gains[-1]:+.1%}"])
    rows.append(["**Mean**", "", "", "", "", f"**{statistics.mean(gains):+.1%}**"])
    print_table(title, ["Instance", "`upper_bound`", *(f"`{name}`" for name in STRATEGIES), "Gain"],
                rows)


def solver(bench: Bench, datasets: Path) -> None:
    rows, seconds = [], {}
    for number in (181, 242):
        ours = measure(bench.cli, "plan", str(instance(datasets, number)), "--rounds", "1",
                       "--success", "1", "--json")
        plan = json.loads(ours.output)
        seconds[number] = ours.seconds
        rows.append([str(number), "`matchprobe plan`", f"{plan['expected_weight']:g}",
                     "yes" if plan["optimality"]["proven"] else "no", f"{ours.seconds:.2f}",
                     f"{ours.megabytes:.0f}"])
    model = bench.scratch / "picef.lp"
    variables = picef.write_model(instance(datasets, 181), 3, 3, model)
    theirs = measure("cbc", str(model), "solve")
    value = re.findall(r"Objective value: +(\S+)", theirs.output)[0]
    rows.insert(1, ["181", f"Cbc, {variables:,} variables", f"{abs(float(value)):g}",
                    "yes" if "Optimal solution found" in theirs.output else "no",
                    f"{theirs.seconds:.2f}", f"{theirs.megabytes:.0f}"])
    print_table("One round, cycles and chains of 3",
                ["Instance", "Solver", "Transplants", "Proven", "Seconds", "Peak MB"], rows)
    print(f"\nOn 181, Cbc takes {theirs.seconds / seconds[181]:.0f} times as long.")


def run(bench: Bench) -> None:
    if not bench.datasets:
        return
    solver(bench, bench.datasets)
    pools = {number: instance(bench.datasets, number) for number in (71, 100, 111, 127)}
    strategies(bench, "Three rounds, cycles of 3, no chains",
               {number: pools[number] for number in (71, 100, 111)}, "--max-chain", "0")
    strategies(bench, "The same with chains of 3", pools)
