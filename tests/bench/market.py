"""Markets: the strategies compared, and how long an offer takes."""

import random
import time

import market_families
from bench import Bench, estimate, print_table
from live import Live, milliseconds

STRATEGIES = ["lookahead", "myopic", "paper"]


def strategies(bench: Bench) -> None:
    rows = []
    for name, family in market_families.FAMILIES.items():
        pool = bench.write_json(name, family(random.Random(bench.seed)))
        simulation = bench.simulate([pool], STRATEGIES)
        ours, myopic, _ = results = simulation["results"]
        rows.append([name, f"{simulation['lp_bound']:.4g}", f"{simulation['upper_bound']:.4g}",
                     *map(estimate, results), f"{ours['share_of_bound']:.3f}",
                     f"{ours['mean'] / myopic['mean'] - 1:+.1%}"])
    print_table("Markets", ["Pool", "`lp_bound`", "`upper_bound`",
                            *(f"`{name}`" for name in STRATEGIES), "Share of bound", "Gain"], rows)


def latency(bench: Bench) -> None:
    rng = random.Random(bench.seed)
    shop = market_families.retail(rng, [rng.randint(1, 3) for _ in range(10_000)],
                                  [(400, rng.randint(1, 5)) for _ in range(100)], (0.05, 0.6), 1)
    couples = bench.scratch / "couples.csv"
    couples.write_text("a,b,probability\n" + "".join(f"a{i},b{i},0.3\n" for i in range(3000)))
    with Live(bench) as live:
        path = bench.write_json("shop", shop)
        start = time.monotonic()
        live.run("pool", "create", "shop", path)
        seconds = time.monotonic() - start
        live.run("pool", "create", "couples", str(couples))
        live.run("round", "start", "couples")
        offers = live.load("offers", "shop", 1, 1500)
        restocks = live.load("restocks", "shop", 1, 100)
        reports = live.load("reports", "couples", 1, 3000)
    print_table("One call at a time, each durable",
                ["Call", "Calls", "Median ms", "99th centile ms"],
                ([name, str(run["calls"]), milliseconds(run["median"]), milliseconds(run["p99"])]
                 for name, run in (("An offer", offers), ("A restock of one unit", restocks),
                                   ("A pairing outcome", reports))))
    print(f"\nAn offer takes {offers['median'] / reports['median']:.2f} times as long. "
          f"Creating the market took {seconds:.1f} s.")


def run(bench: Bench) -> None:
    latency(bench)
    strategies(bench)
