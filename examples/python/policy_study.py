"""Compares three ways to run a kidney programme, over two years of arrivals and departures.

    python3 examples/python/policy_study.py examples/kidney/registry-january.csv
"""

import sys

import matchprobe

POLICIES: dict[str, dict[str, object]] = {
    "UK rules, quarterly": {"objective": "uk", "fallback": "internal", "every": 3},
    "Expected transplants, quarterly": {"objective": "expected-transplants", "fallback": "groups",
                                        "every": 3},
    "Expected transplants, monthly": {"objective": "expected-transplants", "fallback": "groups"},
}

with matchprobe.local() as client:
    programme = client.create_pool("study", sys.argv[1], max_chain=2)
    study = programme.simulate(policies=POLICIES, trials=20,
                               timeline={"periods": 24, "arrivals": 2, "departures": 0.02})
    for result in study.results:
        print(f"{result.strategy}: {result.mean_matches:.1f} ± {result.matches_standard_error:.1f} "
              f"transplants, for {result.mean_crossmatches:.0f} crossmatches")
