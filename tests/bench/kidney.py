"""Kidney exchanges: whole programmes, and then the solver against Cbc on PrefLib's instances."""

import json
import re
from pathlib import Path

import picef
import programmes
from bench import Bench, measure, print_table


def instance(datasets: Path, number: int) -> Path:
    return datasets / f"kidney/preflib/00036-{number:08}.wmd"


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
    programmes.run(bench, bench.datasets)
    solver(bench, bench.datasets)
