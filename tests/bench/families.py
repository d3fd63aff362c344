"""Seeded families of pools on which to compare strategies."""

import itertools
import math
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

Edge = tuple[int, int]
Pairs = dict[Edge, tuple[float, float]]  # Probability and weight.


@dataclass
class Pool:
    pairs: Pairs
    patience: list[int]
    rounds: int | None
    per_round: int | None = None

    def write(self, directory: Path) -> list[str]:
        """Returns the arguments that name this pool on the command line."""
        directory.mkdir(parents=True, exist_ok=True)
        pairs, people = directory / "pairs.csv", directory / "people.csv"
        pairs.write_text("a,b,probability,weight\n" + "".join(
            f"p{a},p{b},{p:.4f},{w:.6g}\n" for (a, b), (p, w) in self.pairs.items()))
        people.write_text("id,patience\n" + "".join(
            f"p{i},{t}\n" for i, t in enumerate(self.patience)))
        return [str(pairs), "--people", str(people), "--rounds", str(self.rounds or "none"),
                "--per-round", str(self.per_round or "none")]


def logistic(odds: float) -> float:
    return min(0.98, max(0.01, 1 / (1 + math.exp(-odds))))


def draw_edges(count: int, draw: Callable[[], Edge]) -> list[Edge]:
    edges: set[Edge] = set()
    while len(edges) < count:
        a, b = draw()
        if a != b:
            edges.add((min(a, b), max(a, b)))
    return sorted(edges)


def draw_patience(rng: random.Random, people: int) -> list[int]:
    return [rng.randint(1, 5) for _ in range(people)]


def dating(rng: random.Random, people: int, pairs: int) -> Pairs:
    """Two sides. Some people are liked more than others, and some matches matter more."""
    appeal = [rng.gauss(0, 0.7) for _ in range(people)]
    edges = draw_edges(pairs, lambda: (rng.randrange(0, people, 2), rng.randrange(1, people, 2)))
    return {(a, b): (logistic(rng.gauss(-1.2, 0.7) + appeal[a] + appeal[b]),
                     rng.lognormvariate(0, 0.6)) for a, b in edges}


def city(rng: random.Random, pairs: int, weighted: bool) -> Pool:
    """Dating with forty candidates each, where a match is worth what its two people are."""
    people = max(100, pairs // 20)
    worth = [rng.lognormvariate(0, 0.6) for _ in range(people)]
    return Pool({(a, b): (p, (worth[a] + worth[b]) * rng.lognormvariate(0, 0.5) if weighted else 1)
                 for (a, b), (p, _) in dating(rng, people, pairs).items()},
                draw_patience(rng, people), rounds=5)


def clustered(rng: random.Random) -> Pool:
    """Twelve groups of fifteen. Pairs are common and likely within a group, and rare across."""
    pairs = {(a, b): (rng.uniform(0.1, 0.6) if a // 15 == b // 15 else rng.uniform(0.02, 0.2),
                      rng.uniform(1, 4))
             for a, b in itertools.combinations(range(180), 2)
             if rng.random() < (0.5 if a // 15 == b // 15 else 0.01)}
    return Pool(pairs, draw_patience(rng, 180), rounds=4)


def geographic(rng: random.Random) -> Pool:
    """Points in a square, paired if near. The nearer, the likelier; all matches count alike."""
    places = [(rng.random(), rng.random()) for _ in range(200)]
    pairs = {(a, b): (0.7 * math.exp(-distance / 0.07), 1.0)
             for a, b in itertools.combinations(range(200), 2)
             if (distance := math.dist(places[a], places[b])) < 0.13}
    return Pool(pairs, draw_patience(rng, 200), rounds=5)


def skewed_degree(rng: random.Random) -> Pool:
    """A few people are in most of the pairs."""
    popularity = [(rank + 1) ** -0.9 for rank in range(200)]

    def draw() -> Edge:
        a, b = rng.choices(range(200), popularity, k=2)
        return a, b

    pairs = {edge: (rng.betavariate(2, 5), rng.lognormvariate(0, 0.7))
             for edge in draw_edges(900, draw)}
    return Pool(pairs, draw_patience(rng, 200), rounds=4)


def tiny(rng: random.Random) -> Pool:
    """Twenty-five separate pools of six to ten people."""
    pairs: Pairs = {}
    people = 0
    for size in [rng.randint(6, 10) for _ in range(25)]:
        everyone = list(itertools.combinations(range(people, people + size), 2))
        for edge in rng.sample(everyone, rng.randint(size, 2 * size)):
            pairs[edge] = (rng.uniform(0.05, 0.9), rng.lognormvariate(0, 0.7))
        people += size
    return Pool(pairs, draw_patience(rng, people), rounds=3)


def tight_tables(rng: random.Random) -> Pool:
    """120 people, 20 tables and 8 rounds."""
    return Pool(dating(rng, 120, 900), draw_patience(rng, 120), rounds=8, per_round=20)


def no_round_limit(rng: random.Random) -> Pool:
    """200 people, who play until no pair is left."""
    return Pool(dating(rng, 200, 1500), draw_patience(rng, 200), rounds=None)


def mixed_weights(rng: random.Random) -> Pool:
    """Weights that span six powers of ten."""
    pairs = {edge: (p, 10 ** rng.uniform(0, 6)) for edge, (p, _) in dating(rng, 160, 1000).items()}
    return Pool(pairs, draw_patience(rng, 160), rounds=4)


def long_odds(rng: random.Random) -> Pool:
    """The less likely a match, the more it is worth."""
    edges = draw_edges(900, lambda: (rng.randrange(150), rng.randrange(150)))
    odds = {edge: rng.uniform(0.05, 0.8) for edge in edges}
    pairs = {edge: (p, rng.uniform(0.7, 1.3) / p) for edge, p in odds.items()}
    return Pool(pairs, draw_patience(rng, 150), rounds=6)


FAMILIES: dict[str, Callable[[random.Random], Pool]] = {
    family.__name__.replace("_", "-"): family
    for family in (clustered, geographic, skewed_degree, tiny, tight_tables, no_round_limit,
                   mixed_weights, long_odds)
}


def small(rng: random.Random) -> Pool:
    """Six to forty people, with each trait drawn at random: sides, odds, weights and limits."""
    people = rng.choice([6, 8, 8, 10, 12, 16, 24, 40])
    two_sided = rng.random() < 0.5
    everyone = [(a, b) for a, b in itertools.combinations(range(people), 2)
                if not two_sided or (a + b) % 2]
    edges = rng.sample(everyone, min(len(everyone), rng.randint(people + 3, 4 * people)))
    least, most = rng.choice([(0.02, 0.2), (0.05, 0.6), (0.05, 0.95), (0.3, 0.3), (0.8, 0.99)])
    spread, likes_long_odds = rng.choice([0, 0, 0.3, 0.7, 2]), rng.random() < 0.15
    odds = {edge: rng.uniform(least, most) for edge in sorted(edges)}
    pairs = {edge: (p, rng.lognormvariate(0, spread) / (p if likes_long_odds else 1))
             for edge, p in odds.items()}
    patience = rng.choice([draw_patience(rng, people), [rng.randint(1, 5)] * people])
    return Pool(pairs, patience, rng.choice([2, 3, 4, 5, 8, None]),
                rng.choice([None, None, 1, rng.randint(1, people // 2)]))
