import json
import re
import subprocess
import time

import pytest
from harness import BIN, EXAMPLE, ROOT, clean_environment

SHOP = ROOT / "examples/market/pool.json"
SMALL = {
    "items": [{"id": "lamp"}, {"id": "mug", "stock": 2}],
    "buyer_types": [{"id": "t", "expected_arrivals": 1, "patience": 2}],
    "interests": [{"buyer_type": "t", "item": "lamp", "probability": 0.5, "weight": 9},
                  {"buyer_type": "t", "item": "mug", "probability": 0.5}],
}


@pytest.fixture
def shop(cli):
    """The command line, with a small market in the pool `m`."""
    cli("pool", "create", "m", cli.write("m.json", json.dumps(SMALL)))
    return cli


def units(cli, field):
    return {item["id"]: item["market"][field] for item in cli("item", "list", "m")["items"]}


def test_the_demo_serves_every_buyer():
    out = subprocess.run([ROOT / "scripts/demo.sh", BIN, "market"], check=True, capture_output=True,
                         text=True, env=clean_environment()).stdout
    assert re.search(r"Played +50 buyers", out)
    assert re.search(r"Won +[1-9]\d* sales of weight \d+, 0 offers pending", out)
    assert not re.search(r"\b(round|participant|pair)s?\b", out, re.I)


def test_lookahead_is_well_ahead_on_the_example(offline):
    found = offline("simulate", SHOP, "--strategy", "lookahead,myopic,paper")
    lookahead, myopic, paper = found["results"]
    assert 1.1 * myopic["mean"] < lookahead["mean"] < found["upper_bound"] <= found["lp_bound"]
    assert paper["guarantee"]["ratio"] == 7.94
    plan = offline("plan", SHOP)
    assert plan["lp_bound"] == found["lp_bound"]
    visits = {visit["buyer_type"]: visit["items"] for visit in plan["visits"]}
    assert "clock" in visits["collector"] and "clock" not in visits["tourist"]


def test_visits_end_in_every_way(shop):
    assert "Offer 1: lamp to buyer ann" in shop.run("buyer", "arrive", "m", "t", "--id", "ann")[0]
    out, err = shop.run("report", "m", 1, "declined")
    assert "Offer 1 (lamp to ann): declined" in out and "matchprobe buyer offer m ann" in err
    assert shop("buyer", "offer", "m", "ann")["probe"]["offer"]["item"] == "mug"
    shop("report", "m", "--file", shop.write("out.csv", "probe,outcome\n2,Declined\n"))
    assert "buyer ann has no patience left" in shop.run("buyer", "offer", "m", "ann")[0]
    assert [p["id"] for p in shop("buyer", "show", "m", "ann")["probes"]] == ["1", "2"]

    for buyer in ("bo", "cy", "di"):
        shop("buyer", "arrive", "m", "t", "--id", buyer)
    assert "has nothing to offer" in shop.run("buyer", "arrive", "m", "t", "--id", "ed")[0]
    assert shop("report", "m", 3, "accepted")["matched_weight"] == 9
    shop("report", "m", 4, "no-show")
    shop("buyer", "leave", "m", "di")
    assert [buyer["state"] for buyer in shop("buyer", "list", "m")["buyers"]] == [
        "out_of_patience", "bought", "left", "left", "turned_away"]

    assert shop("correct", "m", 3, "declined")["matched_weight"] == 0
    assert shop("buyer", "offer", "m", "bo", "--item", "mug")["probe"]["manual"]
    history = shop.run("pool", "history", "m")[0]
    assert "buyer di left without answering offer 5" in history and "newer" not in history


def test_a_market_can_be_edited_while_it_serves(shop):
    shop("buyer", "arrive", "m", "t")
    assert shop("item", "withdraw", "m", "lamp", "mug")["cancelled_probe_ids"] == ["1"]
    shop("item", "restore", "m", "lamp")
    shop("item", "restock", "m", "lamp", 4)
    shop("item", "restock", "m", "lamp", -2)
    more = shop.write("more.json", '{"items": [{"id": 7, "stock": 5}]}')
    assert [shop("item", "add", "m", more)["changed"] for _ in range(2)] == [True, False]
    assert units(shop, "free") == {"lamp": 3, "mug": 0, "7": 5}

    shop("type", "update", "m", "t", "--arrivals", 8, "--patience", "none")
    (kept,) = shop("type", "list", "m")["buyer_types"]
    assert (kept["expected_arrivals"], kept["patience"]) == (8, None)
    shop("interest", "update", "m", "t", "mug", "--weight", 3)
    (kept,) = shop("interest", "list", "m", "--item", "mug")["interests"]
    assert (kept["probability"], kept["weight"]) == (0.5, 3)


def test_an_answer_to_a_lapsed_offer_is_refused(shop):
    shop("pool", "update", "m", "--hold", 0.01)
    assert shop("buyer", "arrive", "m", "t")["probe"]["offer"]["expire_time"]
    time.sleep(0.05)
    assert "lapsed before it was answered" in shop.error("report", "m", 1, "accepted")
    assert units(shop, "free")["lamp"] == 1
    assert "offer 1 lapsed" in shop.run("pool", "history", "m")[0]
    settings = shop("pool", "update", "m", "--hold", "none")["settings"]
    assert settings["market"] == {"hold_seconds": None}


def test_bad_input_is_explained_and_changes_nothing(shop):
    shop("pool", "create", "pairs", EXAMPLE / "pairs.csv")
    stray = shop.write("stray.json", json.dumps({"items": [{"id": "new"}], "interests": [
        {"buyer_type": "t", "item": "lmap", "probability": 0.5}]}))
    for status, arguments, words in [
        (1, ["item", "add", "m", stray], 'stray.json: interests[0].item: "lmap"'),
        (1, ["item", "add", "m", ROOT / "examples/packing/pool.json"], "market"),
        (1, ["item", "restock", "m", "sofa", 1], '"sofa"'),
        (1, ["item", "block", "m", "lamp"], '"blocked" is for another kind'),
        (1, ["buyer", "arrive", "m", "alien"], '"alien"'),
        (1, ["buyer", "offer", "m", "nobody"], '"nobody"'),
        (1, ["buyer", "arrive", "pairs", "t"], "pairing"),
        (1, ["round", "start", "m"], "market"),
        (1, ["round", "show", "m"], "no rounds"),
        (1, ["participant", "add", "m", "ann"], "market"),
        (1, ["pool", "update", "pairs", "--hold", 5], "pairing"),
        (2, ["pool", "update", "m", "--hold", 0], "--hold"),
        (2, ["pool", "update", "m", "--rounds", 3], "--rounds"),
        (2, ["plan", EXAMPLE / "pairs.csv", "--hold", 5], "--hold is for markets"),
        (2, ["plan", "m.json", "--max-cycle", 2], "--max-cycle is for exchange pools"),
        (2, ["plan", "m.json", "--people", "x.csv"], "--people is not for markets"),
        (2, ["simulate", "--pool", "m", "--truth", "x.csv"], "--truth is not for markets"),
        (2, ["report", "m", 1, "maybe"], "write accepted, declined"),
    ]:
        assert words in shop.error(*arguments, status=status), arguments
    assert [pool["revision"] for pool in shop("pool", "list")["pools"]] == [1, 1]


def test_ids_stay_text_and_cannot_drive_the_terminal(cli):
    odd = "\x1b[2J/%2F\u202e"
    text = json.dumps(SMALL).replace('"lamp"', json.dumps(odd)).replace('"t"', json.dumps(odd))
    cli("pool", "create", "m", cli.write("m.json", text))
    for arguments in [
        ["plan", "--pool", "m"], ["buyer", "arrive", "m", odd, "--id", odd],
        ["probe", "show", "m", 1], ["report", "m", 1, "declined"], ["buyer", "show", "m", odd],
        ["buyer", "leave", "m", odd], ["buyer", "offer", "m", odd],
        ["item", "restock", "m", odd, 1], ["item", "list", "m"], ["type", "list", "m"],
        ["interest", "list", "m"], ["pool", "history", "m"],
    ]:
        out = "".join(cli.run(*arguments))
        assert "\\u001b" in out and "\x1b" not in out and "\u202e" not in out, arguments


def test_the_bound_leaves_out_what_a_buyer_has_declined(cli):
    interests = [{"buyer_type": "t", "item": "clock", "probability": 0.6, "weight": 40},
                 {"buyer_type": "t", "item": "mug", "probability": 0.5, "weight": 4}]
    cli("pool", "create", "one", cli.write("one.json", json.dumps({
        "items": [{"id": "clock"}, {"id": "mug"}], "interests": interests,
        "buyer_types": [{"id": "t", "expected_arrivals": 1, "patience": 2}]})))
    cli("buyer", "arrive", "one", "t")
    assert cli("pool", "show", "one")["upper_bound"] == pytest.approx(24 + 0.4 * 2, rel=1e-3)
    cli("report", "one", 1, "declined")
    assert cli("pool", "show", "one")["upper_bound"] == pytest.approx(2, rel=1e-3)
