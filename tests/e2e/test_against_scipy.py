"""LP1 as the paper states it, by another solver."""

import itertools
import random

import numpy as np
import pytest
from rpc import merge
from scipy.optimize import linprog


def solve_lp1(pairs, patience, rounds, per_round):
    p = np.array([pair["probability"] for pair in pairs])
    w = np.array([pair["weight"] for pair in pairs])
    rows, limits = [np.ones(len(pairs))], [rounds * per_round]
    for person, t in patience.items():
        at = np.array([person in (pair["a"], pair["b"]) for pair in pairs], dtype=float)
        rows += [at * p, at]
        limits += [1, min(t, rounds)]
    return -linprog(-p * w, A_ub=np.array(rows), b_ub=limits, bounds=(0, 1), method="highs").fun


def test_the_lp_bound_agrees_with_highs(api):
    chance = random.Random(2)
    for trial in range(60):
        patience = {str(i): chance.randint(0, 5) for i in range(chance.randint(4, 25))}
        everyone = list(itertools.combinations(patience, 2))
        pairs = [{"a": a, "b": b, "probability": chance.choice([0, 1] + [chance.random()] * 8),
                  "weight": chance.expovariate(1)}
                 for a, b in chance.sample(everyone, chance.randint(1, len(everyone)))]
        rounds, per_round = chance.randint(1, 6), chance.randint(1, 12)
        pool = api.CreatePool(
            pool_id=str(trial), settings={"max_rounds": rounds, "max_probes_per_round": per_round},
            contents={"pairing": {
                "pairs": pairs,
                "participants": [{"id": id, "patience": t} for id, t in patience.items()]}}).pool
        assert merge(api.PreviewPlan(name=pool.name)).plan.bounds.lp_bound == pytest.approx(
            solve_lp1(pairs, patience, rounds, per_round), abs=1e-7)
