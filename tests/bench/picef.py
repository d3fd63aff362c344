"""The position-indexed chain-edge formulation of a kidney exchange, in full, for a general solver.

It is that of Dickerson, Manlove, Plaut, Sandholm and Trimble (2016): a variable for each cycle, and
one for each arc at each position that it could have in a chain.
"""

import re
from collections import defaultdict
from pathlib import Path
from typing import Iterator

Arcs = dict[int, dict[int, float]]


def read_preflib(path: Path) -> tuple[Arcs, set[int]]:
    """The weights of the arcs out of each vertex, and the non-directed donors."""
    text = path.read_text()
    sources = {int(i) for i in re.findall(r"ALTERNATIVE NAME (\d+): Alt", text)}
    arcs: Arcs = defaultdict(dict)
    for tail, head, weight in re.findall(r"^(\d+), *(\d+), *([\d.]+)", text, re.M):
        if int(head) not in sources:
            arcs[int(tail)][int(head)] = float(weight)
    return arcs, sources


def cycles_from(arcs: Arcs, path: list[int], max_cycle: int) -> Iterator[list[int]]:
    for head in arcs[path[-1]]:
        if head == path[0]:
            yield path
        elif head > path[0] and head not in path and len(path) < max_cycle:
            yield from cycles_from(arcs, path + [head], max_cycle)


def write_model(pool: Path, max_cycle: int, max_chain: int, model: Path) -> int:
    """Writes it in the LP format, and returns the number of variables."""
    arcs, sources = read_preflib(pool)
    weights: list[float] = []
    capacity: dict[int, list[str]] = defaultdict(list)
    flow: dict[tuple[int, int], list[str]] = defaultdict(list)  # Out less in, after a position.

    def add_variable(weight: float, vertices: list[int]) -> str:
        name = f"x{len(weights)}"
        weights.append(weight)
        for vertex in vertices:
            capacity[vertex].append(f"+ {name}")
        return name

    for start in sorted(set(arcs) - sources):
        for cycle in cycles_from(arcs, [start], max_cycle):
            add_variable(sum(arcs[a][b] for a, b in zip(cycle, cycle[1:] + cycle[:1])), cycle)
    tails = sources
    for position in range(1, max_chain + 1):
        for tail in sorted(tails):
            for head, weight in arcs[tail].items():
                name = add_variable(weight, [tail, head] if position == 1 else [head])
                if position > 1:
                    flow[tail, position - 1].append(f"+ {name}")
                if position < max_chain:
                    flow[head, position].append(f"- {name}")
        tails = {head for tail in tails for head in arcs[tail]}

    lines = ["Maximize", *(f"+ {weight} x{i}" for i, weight in enumerate(weights)), "Subject To"]
    for rows, bound in ((capacity.values(), "<= 1"), (flow.values(), "<= 0")):
        for row in rows:
            lines += [*row, bound]
    lines += ["Binary", *(f"x{i}" for i in range(len(weights))), "End", ""]
    model.write_text("\n".join(lines))
    return len(weights)
