"""Small calls over HTTP with JSON, beside gRPC."""

import re

from bench import Bench, measure, print_table
from dating import write_csv
from large import middles
from live import Live

CALLS = 10_000


def over_http(server: Live, clients: int) -> float:
    body = server.bench.write_json("request", {"name": "pools/p"})
    printed = measure("h2load", "--h1", f"--requests={CALLS}", f"--clients={clients}",
                      f"--data={body}", "--header=Content-Type: application/json",
                      f"{server.url}/matchprobe.v1.MatchprobeService/GetPool").output
    if f"{CALLS} 2xx" not in printed:
        raise RuntimeError(printed)
    return float(re.findall(r"([\d.]+) req/s", printed)[0])


def run(bench: Bench) -> None:
    rows = []
    with Live(bench) as server:
        server.run("pool", "create", "p",
                   write_csv(bench.scratch / "pairs.csv", "a,b,probability", [["a", "b", 0.5]]))
        for clients in 1, 32:
            grpc, http = middles([[server.load("reads", "p", clients, CALLS)["rate"],
                                   over_http(server, clients)] for _ in range(3)])
            rows.append([str(clients), f"{grpc:,.0f}", f"{http:,.0f}", f"{http / grpc:.2f}"])
    print_table("Calls of `GetPool` a second", ["Clients", "gRPC", "HTTP with JSON", "Ratio"], rows)
