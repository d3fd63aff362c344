"""Seeded families of packing pools on which to compare strategies, in the form of a pool file."""

import random
from typing import Any, Callable

Json = dict[str, Any]


def resource(index: int, capacity: int = 1, patience: int | None = None) -> Json:
    limit = {} if patience is None else {"patience": patience}
    return {"id": f"r{index}", "capacity": capacity, **limit}


def group(members: list[int], probability: float, weight: float) -> Json:
    return {"group": {"members": [f"r{member}" for member in members],
                      "probability": round(probability, 4), "weight": round(weight, 4)}}


def trial(rng: random.Random, outcomes: list[tuple[float, list[int]]]) -> Json:
    """An item whose outcomes have these weights and uses, and random probabilities."""
    cuts = [0, *sorted(rng.sample(range(1, 100), len(outcomes) - 1)), 100]
    return {"outcomes": [{"id": f"o{i}", "probability": (cuts[i + 1] - cuts[i]) / 100,
                          "weight": round(weight, 4), "uses": [f"r{used}" for used in uses]}
                         for i, (weight, uses) in enumerate(outcomes)]}


def pool(resources: list[Json], items: list[Json]) -> Json:
    return {"resources": resources,
            "items": [{"id": f"i{index}", **item} for index, item in enumerate(items)]}


def people(rng: random.Random, count: int) -> list[Json]:
    return [resource(index, patience=rng.randint(1, 5)) for index in range(count)]


def group_dates(rng: random.Random, size: int = 90) -> Json:
    """Groups of three people, who each put up with one to five failures."""
    return pool(people(rng, size), [
        group(rng.sample(range(size), 3), rng.betavariate(2, 4), rng.lognormvariate(0, 0.6))
        for _ in range(4 * size)])


def equal_dates(rng: random.Random, size: int = 90) -> Json:
    """The same, but all matches count alike, which suits the greedy strategy."""
    return pool(people(rng, size), [
        group(rng.sample(range(size), 3), rng.uniform(0.05, 0.8), 1) for _ in range(3 * size)])


def long_shots(rng: random.Random, size: int = 80) -> Json:
    """Patient people, in groups of three. The less likely a match, the more it is worth."""
    odds = [rng.uniform(0.03, 0.8) for _ in range(5 * size)]
    return pool([resource(index, patience=rng.randint(3, 8)) for index in range(size)], [
        group(rng.sample(range(size), 3), p, rng.uniform(0.7, 1.3) / p) for p in odds])


def crossed_outcomes(rng: random.Random, size: int = 80) -> Json:
    """Each outcome uses its own part of three resources, so outcomes are not monotone."""
    def draw() -> Json:
        reach = rng.sample(range(size), 3)
        return trial(rng, [(0, rng.sample(reach, rng.randint(0, 1)))] + [
            (rng.lognormvariate(0, 0.6), rng.sample(reach, rng.randint(1, 2))) for _ in range(2)])

    return pool([resource(index, rng.randint(1, 3)) for index in range(size)],
                [draw() for _ in range(4 * size)])


def large_capacities(rng: random.Random, size: int = 15) -> Json:
    """A few resources of many units. A trial that gets further uses more, and pays more."""
    def draw() -> Json:
        reach, prize = rng.sample(range(size), 3), rng.lognormvariate(0, 0.5)
        return trial(rng, [(0, reach[:rng.randint(0, 1)]), (prize, reach[:2]), (2 * prize, reach)])

    return pool([resource(index, rng.randint(8, 40)) for index in range(size)],
                [draw() for _ in range(28 * size)])


def mixed_sizes(rng: random.Random, size: int = 100) -> Json:
    """Groups of one to five, with weights that span three powers of ten and grow with size."""
    sizes = [rng.randint(1, 5) for _ in range(3 * size)]
    return pool([resource(index, rng.randint(1, 3), rng.choice([None, 2, 4]))
                 for index in range(size)],
                [group(rng.sample(range(size), count), rng.uniform(0.1, 0.9),
                       count * 10 ** rng.uniform(0, 3)) for count in sizes])


def hosted_dates(rng: random.Random, size: int = 90) -> Json:
    """Two people and a host. A host can sponsor several couples, and tires of failures too."""
    hosts = [resource(size + index, rng.randint(2, 6), rng.randint(4, 12))
             for index in range(size // 10)]
    return pool(people(rng, size) + hosts, [
        group([*rng.sample(range(size), 2), size + rng.randrange(len(hosts))],
              rng.betavariate(2, 3), rng.lognormvariate(0, 0.4)) for _ in range(4 * size)])


FAMILIES: dict[str, Callable[[random.Random], Json]] = {
    family.__name__.replace("_", "-"): family
    for family in (group_dates, equal_dates, long_shots, crossed_outcomes, large_capacities,
                   mixed_sizes, hosted_dates)
}
