"""Seeded families of market pools on which to compare strategies, in the form of a pool file."""

import math
import random
from typing import Callable

Pool = dict[str, list[dict[str, object]]]
BuyerType = tuple[float, int | None]  # Expected arrivals and patience.
Interest = tuple[float, float]  # Probability and weight.


def assemble(stock: list[int], types: list[BuyerType],
             interest: Callable[[int, int], Interest | None]) -> Pool:
    """Calls `interest` with each type and item. A type with no limit has no patience field."""
    interests = {(b, a): interest(b, a) for b in range(len(types)) for a in range(len(stock))}
    return {
        "items": [{"id": f"item{a}", "stock": units} for a, units in enumerate(stock)],
        "buyer_types": [{"id": f"type{b}", "expected_arrivals": arrivals,
                         **({} if patience is None else {"patience": patience})}
                        for b, (arrivals, patience) in enumerate(types)],
        "interests": [{"buyer_type": f"type{b}", "item": f"item{a}",
                       "probability": round(values[0], 4), "weight": round(values[1], 4)}
                      for (b, a), values in interests.items() if values],
    }


def retail(rng: random.Random, stock: list[int], types: list[BuyerType],
           odds: tuple[float, float], density: float) -> Pool:
    """Some items are worth more than others, and some types pay more."""
    worth = [rng.lognormvariate(0, 0.6) for _ in stock]
    budget = [rng.lognormvariate(0, 0.4) for _ in types]

    def interest(b: int, a: int) -> Interest | None:
        if rng.random() >= density:
            return None
        return rng.uniform(*odds), worth[a] * budget[b] * rng.uniform(0.8, 1.2)

    return assemble(stock, types, interest)


def rare_buyers(rng: random.Random) -> Pool:
    """Everyone prefers the twenty scarce items, but the three rare types pay far more for them."""
    stock = [rng.randint(1, 3) for _ in range(20)] + [rng.randint(10, 20) for _ in range(20)]
    types: list[BuyerType] = [(15 if b < 3 else 60, 3) for b in range(8)]

    def interest(b: int, a: int) -> Interest:
        weight = 1 if a >= 20 else 8 if b < 3 else 2
        return rng.uniform(0.15, 0.6), weight * rng.uniform(0.8, 1.2)

    return assemble(stock, types, interest)


def long_shots(rng: random.Random) -> Pool:
    """One unit of each item, and few offers succeed."""
    return retail(rng, [1] * 80, [(20, rng.randint(3, 8)) for _ in range(12)], (0.01, 0.1), 0.5)


def ample_stock(rng: random.Random) -> Pool:
    """Hardly anything sells out, so there is nothing to save for later."""
    types: list[BuyerType] = [(20, rng.randint(1, 4)) for _ in range(10)]
    return retail(rng, [rng.randint(30, 60) for _ in range(30)], types, (0.05, 0.6), 0.6)


def deep_stock(rng: random.Random) -> Pool:
    """Eight items with many units each, and more buyers still."""
    types: list[BuyerType] = [(rng.randint(100, 300), rng.randint(1, 3)) for _ in range(6)]
    return retail(rng, [rng.randint(30, 90) for _ in range(8)], types, (0.1, 0.7), 0.8)


def one_offer(rng: random.Random) -> Pool:
    """Every buyer has patience 1."""
    types: list[BuyerType] = [(rng.randint(5, 25), 1) for _ in range(15)]
    return retail(rng, [rng.randint(1, 3) for _ in range(50)], types, (0.2, 0.9), 0.3)


def no_patience_limit(rng: random.Random) -> Pool:
    """Buyers look at all that they are shown."""
    types: list[BuyerType] = [(rng.randint(5, 20), None) for _ in range(10)]
    return retail(rng, [rng.randint(1, 4) for _ in range(50)], types, (0.02, 0.4), 0.3)


def equal_weights(rng: random.Random) -> Pool:
    """All sales count alike. Some types like few items, and some items are liked by few."""
    def interest(b: int, a: int) -> Interest | None:
        liked = rng.random() < 0.8 * math.exp(-b / 10 - a / 40)
        return (rng.uniform(0.3, 1), 1) if liked else None

    return assemble([1] * 80, [(4, 2)] * 20, interest)


def buyers_market(rng: random.Random) -> Pool:
    """One unit of each item, and four items for each buyer. Arrivals are not whole numbers."""
    types: list[BuyerType] = [(round(rng.uniform(0.5, 4), 1), rng.randint(2, 5)) for _ in range(16)]
    return retail(rng, [1] * 150, types, (0.05, 0.7), 0.7)


def same_price(rng: random.Random) -> Pool:
    """An item earns the same from every type, and the dearer it is, the fewer buy it."""
    prices = [rng.lognormvariate(0, 0.7) for _ in range(40)]

    def interest(_: int, a: int) -> Interest:
        return min(0.95, rng.uniform(0.05, 0.5) / prices[a]), prices[a]

    return assemble([rng.randint(1, 6) for _ in prices], [(20, 3)] * 8, interest)


FAMILIES: dict[str, Callable[[random.Random], Pool]] = {
    family.__name__.replace("_", "-"): family
    for family in (rare_buyers, long_shots, ample_stock, deep_stock, one_offer, no_patience_limit,
                   equal_weights, buyers_market, same_price)
}
