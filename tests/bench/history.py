"""What a long history costs: a write and a reload, after 1,000 probes and after 10,000."""

import time

from bench import Bench, print_table
from live import Live, milliseconds

WIDTH = 500  # Probes in a round.
POOLS = {"exchange": "donor,paired_recipient,recipient,probability\n"
         + "".join(f"n{i},,r{i},0.5\n" for i in range(WIDTH)),
         "pairing": "a,b,probability\n" + "".join(f"a{i},b{i},0.5\n" for i in range(WIDTH))}


def after(bench: Bench, kind: str, probes: int) -> tuple[float, float]:
    """The seconds of a report and of a reload, once so many probes have been cancelled."""
    name, file = f"{kind}{probes}", bench.scratch / "table.csv"
    with Live(bench) as server:
        file.write_text(POOLS[kind])
        server.run("pool", "create", name, str(file), "--strategy", "max-weight")
        for _ in range(probes // WIDTH):
            file.write_text("probe,outcome\n" + "".join(
                f"{probe['id']},cancelled\n"
                for probe in server.run("round", "start", name)["probes"]))
            server.run("report", name, "--file", str(file))
        server.run("round", "start", name)
        write = server.load("reports", name, 1, WIDTH)["median"]
    reloads = []
    for _ in range(5):
        with Live(bench) as server:
            start = time.monotonic()
            server.run("probe", "show", name, "1")
            reloads.append(time.monotonic() - start)
    return write, min(reloads)


def new_item(bench: Bench, items: int) -> float:
    pool = {"resources": [{"id": f"r{i}"} for i in range(items + 1)],
            "items": [{"id": f"i{i}", "group": {"members": [f"r{i}", f"r{i + 1}"],
                                                "probability": 0.5}} for i in range(items)]}
    with Live(bench) as server:
        server.run("pool", "create", f"items{items}", bench.write_json("items", pool))
        return float(server.load("items", f"items{items}", 1, 200)["median"])


def run(bench: Bench) -> None:
    times = {}
    for kind in POOLS:
        short, long = after(bench, kind, 1000), after(bench, kind, 10_000)
        times[f"A report, {kind}"] = short[0], long[0]
        times[f"The first command after a restart, {kind}"] = short[1], long[1]
    times["Adding a packing item, by items in the pool"] = (new_item(bench, 1000),
                                                            new_item(bench, 10_000))
    print_table("A long history, in milliseconds", ["", "1,000", "10,000", "Ratio"],
                ([name, milliseconds(short), milliseconds(long), f"{long / short:.1f}"]
                 for name, (short, long) in times.items()))
