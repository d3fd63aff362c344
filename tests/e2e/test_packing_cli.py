import json
import re
import subprocess

import pytest
from harness import BIN, ROOT, clean_environment

CASTING = ROOT / "examples/packing/pool.json"
SMALL = {
    "resources": [{"id": "a", "patience": 2}, {"id": "b"}, {"id": "lab"}],
    "items": [
        {"id": "date", "group": {"members": ["a", "b"], "probability": 0.5, "weight": 4}},
        {"id": "trial", "outcomes": [
            {"id": "big", "probability": 0.25, "weight": 9, "uses": ["lab"]},
            {"id": "no", "probability": 0.25, "weight": 2, "uses": ["lab"]},
            {"id": "nothing", "probability": 0.5}]},
    ],
}


@pytest.fixture
def lab(cli):
    """The command line, with a small packing pool in `p`."""
    cli("pool", "create", "p", cli.write("p.json", json.dumps(SMALL)))
    return cli


def test_the_demo_plays_to_the_end():
    out = subprocess.run([ROOT / "scripts/demo.sh", BIN, "packing"], check=True,
                         capture_output=True, text=True, env=clean_environment()).stdout
    assert "Round 2" in out and "Nothing to probe" in out
    assert re.search(r"Won +[1-9]\d* successes of weight \d+, 0 probes pending", out)
    assert not re.search(r"\b(participant|pair)s?\b", out, re.I)


def test_the_example_has_k_3_and_lookahead_is_well_ahead(offline):
    found = offline("simulate", CASTING, "--strategy", "lookahead,greedy,paper")
    lookahead, greedy, paper = found["results"]
    assert 1.1 * greedy["mean"] < lookahead["mean"] < found["upper_bound"] <= found["lp_bound"]
    assert paper["guarantee"]["ratio"] == 2 * 3
    assert re.search(r"Proven ratio +6\n", offline.run("plan", CASTING, "--strategy", "paper")[0])


def test_an_outcome_is_reported_by_its_own_id_before_any_synonym(lab):
    lab("probe", "create", "p", "trial")
    assert "big | no | nothing" in lab.run("probe", "list", "p")[0]
    assert '"big", "no", "nothing"' in lab.error("report", "p", 1, "huge")
    assert "does not name one outcome" in lab.error("report", "p", 1, "success")
    assert "Probe 1 (trial): no, worth 2" in lab.run("report", "p", 1, "no")[0]
    assert lab("correct", "p", 1, "big")["matched_weight"] == 9

    lab("probe", "create", "p", "--item", "date")
    assert "--absent" in lab.error("report", "p", 2, "no-show", status=2)
    lab("report", "p", 2, "no-show", "--absent", "a")
    assert lab("round", "start", "p")["probes"][0]["attempt"]["item"] == "date"
    assert lab("report", "p", 3, "no")["probe"]["outcome"] == "failure"
    assert [(r["used"], r["patience_left"]) for r in lab("resource", "list", "p")["resources"]] == [
        (0, 0), (0, None), (1, None)]
    assert "probe 1 no corrected to probe 1 big" in lab.run("pool", "history", "p")[0]


def test_a_file_of_outcomes_names_probes_or_items(lab):
    probes = {p["attempt"]["item"]: p["id"] for p in lab("round", "start", "p")["probes"]}
    assert len(lab("round", "show", "p")["probes"]) == 2
    sheet = lab.write("out.csv", "item,outcome\ndate,yes\ntrial,huge\n")
    assert 'out.csv:3: column outcome: "huge"' in lab.error("report", "p", "--file", sheet)
    lab.write(sheet, f"probe,item,outcome\n{probes['date']},trial,failure\n")
    assert "out.csv:2" in lab.error("report", "p", "--file", sheet)
    lab.write(sheet, f"probe,item,outcome\n{probes['date']},,yes\n,trial,no\n")
    assert lab("report", "p", "--file", sheet)["matched_weight"] == 4 + 2


def test_items_and_resources_can_be_edited(lab):
    lab("item", "block", "p", "date", "trial")
    lab("item", "unblock", "p", "date")
    lab("resource", "update", "p", "a", "--capacity", 0, "--patience", "none")
    lab("item", "add", "p", lab.write("more.json", json.dumps(
        {"items": [{"id": "solo", "group": {"members": ["b"], "probability": 1}}]})))
    assert {i["id"]: i["packing"]["state"] for i in lab("item", "list", "p")["items"]} == {
        "date": "shut_out", "trial": "blocked", "solo": "open"}
    history = lab.run("pool", "history", "p")[0]
    assert "resource a of capacity 0 with the default patience" in history


def test_bad_input_is_explained_and_changes_nothing(lab):
    def altered(old, new):
        return lab.write("bad.json", json.dumps(SMALL).replace(old, new, 1))

    for old, new, words in [
        ("0.25", "0.2", 'items[1].outcomes: the probabilities of item "trial" add up to 0.95'),
        ("0.25", "25", "items[1].outcomes[0].probability: a probability must be from 0 to 1"),
        ('["lab"]', '["lob"]', 'items[1].outcomes[0].uses[0]: "lob"'),
        ('["a", "b"]', '["a", "c"]', 'items[0].group.members[1]: "c"'),
        ('"patience": 2', '"patience": -2', "resources[0].patience"),
        ("patience", "patients", 'resources[0]: "patients" is not a key'),
    ]:
        assert "bad.json: " + words in lab.error("pool", "create", "q", altered(old, new))
    bare = lab.write("bare.json", '{"items": [{"id": "x"}]}')
    misspelt = lab.write("misspelt.json", '{"items": [{"id": "x", "outcome": []}]}')
    for status, arguments, words in [
        (1, ["item", "add", "p", bare], 'bare.json: items[0]: item "x" needs either outcomes'),
        (1, ["item", "add", "p", misspelt], "not a key of a packing pool's item"),
        (1, ["probe", "create", "p", "ball"], '"ball"'),
        (1, ["probe", "create", "p", "a", "b"], '"participants" is for another kind'),
        (1, ["resource", "update", "p", "c", "--capacity", 1], '"c"'),
        (1, ["item", "restock", "p", "date", 1], '"restock" is for another kind'),
        (1, ["buyer", "arrive", "p", "t"], "packing"),
        (1, ["pair", "list", "p"], "packing"),
        (1, ["report", "p", 9, "big"], '"9"'),
        (2, ["plan", "p.json", "--hold", 5], "--hold is for markets"),
        (2, ["simulate", "p.json", "--chances"], "--chances is not for packing pools"),
    ]:
        assert words in lab.error(*arguments, status=status), arguments
    assert [pool["revision"] for pool in lab("pool", "list")["pools"]] == [1]


def test_ids_stay_text_and_cannot_drive_the_terminal(cli):
    odd = "\x1b[2J/%2F\u202e"
    text = re.sub('"(trial|big|lab)"', lambda _: json.dumps(odd), json.dumps(SMALL))
    cli("pool", "create", "p", cli.write("p.json", text))
    for arguments in [
        ["plan", "--pool", "p"], ["probe", "create", "p", odd], ["probe", "show", "p", 1],
        ["report", "p", 1, odd], ["item", "list", "p"], ["resource", "list", "p"],
        ["pool", "show", "p"], ["pool", "history", "p"],
    ]:
        out = "".join(cli.run(*arguments))
        assert "\\u001b" in out and "\x1b" not in out and "\u202e" not in out, arguments


def test_success_is_never_guessed_from_the_weights(cli):
    outcomes = [{"id": "pass", "probability": 0.5}, {"id": "fail", "probability": 0.5, "weight": 3}]
    items = [{"id": "t", "outcomes": outcomes}]
    pool = cli.write("y.json", json.dumps({"resources": [], "items": items}))
    cli("pool", "create", "y", pool)
    cli("round", "start", "y")
    assert 'choose one of "fail", "pass"' in cli.error("report", "y", 1, "passed")
