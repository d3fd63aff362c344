"""The best round of a tiny exchange pool, by trying everything. It shares no code with the server.

A pool is the API's contents. An arc is (donor, recipient), and an exchange a tuple of arcs.
"""

import functools
import itertools
import math

LEVELS = ["effective-two-ways", "transplants", "three-ways", "back-arcs", "score", "uk-score",
          "expected-transplants", "expected-score"]


def random_contents(rng, most_recipients=6, most_arcs=15):
    recipients = [f"r{i}" for i in range(rng.randint(3, most_recipients))]
    donors = [{"id": f"{own}d{k}", "recipient": own} for own in recipients
              for k in range(rng.choice([0, 1, 1, 1, 1, 1, 2, 2]))]
    donors += [{"id": f"n{i}"} for i in range(rng.randint(0, 2))]
    for donor in donors:
        if rng.random() < 0.9:
            donor["age"] = rng.randint(20, 70)
    arcs = [{"donor": donor["id"], "recipient": to, "score": rng.randint(0, 9),
             "probability": rng.choice([0.25, 0.5, 0.75, 0.9, 1])}
            for donor in donors for to in recipients if to != donor.get("recipient")]
    return {"recipients": [{"id": each} for each in recipients], "donors": donors,
            "arcs": rng.sample(arcs, min(len(arcs), rng.randint(most_arcs // 2, most_arcs)))}


def add(*vectors):
    return tuple(round(sum(column), 9) for column in zip(*vectors))


class Pool:
    def __init__(self, contents, max_cycle, max_chain, levels):
        self.levels = levels
        self.zero = (0,) * len(levels)
        self.own = {d["id"]: d.get("recipient") or d["id"] for d in contents["donors"]}
        self.age = {d["id"]: d.get("age") for d in contents["donors"]}
        self.required = {r["id"] for r in contents["recipients"] if r.get("required")}
        self.sources = {d["id"] for d in contents["donors"] if not d.get("recipient")}
        self.arcs = {(arc["donor"], arc["recipient"]): arc for arc in contents["arcs"]}
        self.exchanges = [
            path for arc in self.arcs for path in self.paths((arc,), max(max_cycle, max_chain))
            if (len(path) <= max_chain if self.is_chain(path) else
                len(path) <= max_cycle and self.own[arc[0]] == path[-1][1] and arc == min(path))]

    def paths(self, path, longest):
        yield path
        for arc in self.arcs if len(path) < longest else []:
            if self.own[arc[0]] == path[-1][1] and arc[1] not in [to for _, to in path]:
                yield from self.paths((*path, arc), longest)

    def is_chain(self, exchange):
        return exchange[0][0] in self.sources

    def members(self, arcs):
        return frozenset(who for donor, to in arcs for who in (self.own[donor], to))

    def extras(self, one, other):
        if self.age[one] is None or self.age[other] is None:
            return 0
        gap = abs(self.age[one] - self.age[other])
        return 3 * (gap <= 20) + (70 - gap) ** 2 / 100000

    @functools.cache
    def planned(self, exchange):
        size = len(self.members(exchange))
        steps = [(self.own[donor], to) for donor, to in exchange]
        givers = [donor for donor, _ in exchange]
        links = {(self.own[donor], to) for donor, to in self.arcs}
        extras = sum(map(self.extras, givers, givers[1:]))
        if self.is_chain(exchange):
            back = 1 + ((steps[0][0], steps[-1][1]) in links) + (steps[-1][::-1] in links)
            extras += max([self.extras(givers[-1], donor) for donor, own in self.own.items()
                           if own == exchange[-1][1]], default=0)
        else:
            back = sum(step[::-1] in links for step in steps)
            extras += self.extras(givers[-1], givers[0])
        back *= size == 3
        score = sum(self.arcs[arc]["score"] for arc in exchange)
        values = {"required": len(self.required & self.members(exchange)),
                  "effective-two-ways": size == 2 or back > 0, "transplants": len(exchange),
                  "three-ways": -(size == 3), "back-arcs": back, "score": score,
                  "uk-score": score + extras}
        return tuple(values[level.removeprefix("expected-")] for level in self.levels)

    def packings(self, units, members_of):
        if not units:
            yield []
            return
        first, *rest = units
        yield from self.packings(rest, members_of)
        fitting = [unit for unit in rest if not members_of(unit) & members_of(first)]
        for packing in self.packings(fitting, members_of):
            yield [first, *packing]

    def ways(self, members):
        """Each with its values and its arcs, the best first."""
        inside = [each for each in self.exchanges if self.members(each) <= members]
        return sorted(((add(self.zero, *map(self.planned, packing)), frozenset(sum(packing, ())))
                       for packing in self.packings(inside, self.members)),
                      key=lambda way: way[0], reverse=True)

    def value(self, ways):
        """The first of the ways to pass goes ahead."""
        arcs = sorted(frozenset().union(*(arcs for _, arcs in ways)))
        mean = self.zero
        for results in itertools.product([True, False], repeat=len(arcs)):
            chances = [self.arcs[arc]["probability"] for arc in arcs]
            chance = math.prod(p if passes else 1 - p for p, passes in zip(chances, results))
            passed = set(itertools.compress(arcs, results))
            best = next(values for values, needed in ways if needed <= passed)
            mean = tuple(so_far + chance * value for so_far, value in zip(mean, best))
        return tuple(pair[level.startswith("expected-")]
                     for level, pair in zip(self.levels, zip(ways[0][0], mean)))

    def alone(self, exchange):
        lengths = range(len(exchange), 0, -1) if self.is_chain(exchange) else [len(exchange)]
        return self.value([*((self.planned(exchange[:n]), set(exchange[:n])) for n in lengths),
                           (self.zero, set())])

    def rounds(self, fallback):
        """Every round, with its values and its units' members or, with no fallback, exchanges."""
        if fallback == "none":
            units, members_of = {each: self.alone(each) for each in self.exchanges}, self.members
        else:
            sets = {self.members(each) for each in self.exchanges}
            for _ in range(2 * (fallback == "groups")):
                sets |= {a | b for a in sets for b in sets if a & b and len(a | b) <= 4}
            units, members_of = {each: self.value(self.ways(each)) for each in sets}, frozenset
        for packing in self.packings(list(units), members_of):
            yield tuple(round(x, 7) for x in add(self.zero, *map(units.get, packing))), packing
