"""The UK's five levels, solved by HiGHS on the list of all exchanges of a pool in UK JSON."""

import itertools
import time
from typing import Any, Iterator

import numpy
import scipy.optimize  # type: ignore[import]
import scipy.sparse  # type: ignore[import]

# Its members, and what it adds to each level. More is better.
Exchange = tuple[list[str], list[float]]


def list_exchanges(donors: dict[str, Any]) -> Iterator[Exchange]:
    """Cycles of up to 3 and chains of up to 2, with every choice of donors that could be best."""
    own: dict[str, list[str]] = {}
    for name, donor in donors.items():
        own.setdefault(str(donor["sources"][0]) if donor.get("sources") else "n" + name,
                       []).append(name)
    scores = {name: {str(arc["recipient"]): arc["score"] for arc in donor.get("matches", [])}
              for name, donor in donors.items()}
    reach = {who: {to for name in names for to in scores[name]} for who, names in own.items()}

    def score(members: list[str], steps: int) -> float:
        def extras(one: str, other: str) -> float:
            gap = abs(donors[one]["dage"] - donors[other]["dage"])
            return float(3 * (gap <= 20) + (70 - gap) ** 2 / 100_000)
        links = [(i, (i + 1) % len(members)) for i in range(steps)]
        return float(max(
            sum(scores[chosen[i]].get(members[j], -numpy.inf) + extras(chosen[i], chosen[j])
                for i, j in links) for chosen in itertools.product(*(own[who] for who in members))))

    for a in own:
        is_chain = a.startswith("n")
        for b in sorted(b for b in reach[a] if is_chain or b > a):
            if is_chain or a in reach[b]:
                yield [a, b], [1, 2 - is_chain, 0, 0, score([a, b], 2 - is_chain)]
            for c in sorted(c for c in reach[b] if is_chain or (c > a and a in reach[c])):
                back = (is_chain or a in reach[b]) + (b in reach[c]) + (c in reach[a])
                yield [a, b, c], [back > 0, 3 - is_chain, -1, back, score([a, b, c], 3 - is_chain)]


def solve(donors: dict[str, Any]) -> tuple[list[float], float]:
    """Each level's value, and the seconds that HiGHS took. Making the list is not counted."""
    members, levels = zip(*list_exchanges(donors))
    rows: dict[str, int] = {}
    cells = [(rows.setdefault(who, len(rows)), i) for i, each in enumerate(members) for who in each]
    kept = [scipy.optimize.LinearConstraint(
        scipy.sparse.csr_matrix((numpy.ones(len(cells)), tuple(zip(*cells)))), 0, 1)]
    values = []
    start = time.monotonic()
    for level in numpy.array(levels, dtype=float).T:
        found = scipy.optimize.milp(-level, constraints=kept, integrality=1, bounds=(0, 1),
                                    options={"mip_rel_gap": 1e-9})
        values.append(abs(found.fun))
        kept.append(scipy.optimize.LinearConstraint(level, -found.fun - 1e-6, numpy.inf))
    return values, time.monotonic() - start
