"""Packing pools over gRPC."""

import random

import pytest
from rpc import merge, refused

P = "pools/p"
ASSAY = {"id": "assay", "outcomes": [
    {"id": "dud", "probability": 0.5},
    {"id": "weak", "probability": 0.25, "weight": 2, "uses": ["ann"]},
    {"id": "strong", "probability": 0.25, "weight": 6, "uses": ["ann", "lab"]}]}
LAB = {"resources": [{"id": "ann"}, {"id": "bob", "patience": 1}, {"id": "lab", "capacity": 2}],
       "items": [ASSAY, {"id": "date", "group": {"members": ["bob", "ann"], "probability": 0.5}}]}


def create(api, contents=LAB, **settings):
    return api.CreatePool(pool_id="p", contents={"packing": contents}, settings=settings).pool


def loads(api):
    return {entry.id: (entry.used, entry.reserved)
            for entry in api.ListResources(parent=P).resources}


def test_an_item_reserves_all_that_it_might_use_until_its_outcome_is_named(api):
    create(api)
    probe = api.CreateProbe(parent=P, item="assay").probe
    assert (list(probe.participants), probe.probability, probe.weight) == (["ann", "lab"], 0.5, 4)
    assert loads(api) == {"ann": (0, 1), "bob": (0, 0), "lab": (0, 1)}
    with refused("FAILED_PRECONDITION", "ITEM_UNAVAILABLE"):
        api.CreateProbe(parent=P, item="date")
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "report.outcome"):
        api.ReportOutcome(parent=P, report={"probe_id": "1", "outcome": "OUTCOME_SUCCESS"})
    reply = api.ReportOutcome(parent=P, report={"item": "assay", "item_outcome": "weak"})
    assert (reply.probe.attempt.won_weight, reply.progress.matched_weight) == (2, 2)
    assert loads(api) == {"ann": (1, 0), "bob": (0, 0), "lab": (0, 0)}
    assert not api.StartRound(parent=P).probes
    api.CorrectOutcome(parent=P, report={"probe_id": "1", "item_outcome": "dud"})
    assert [probe.attempt.item for probe in api.StartRound(parent=P).probes] == ["date"]
    api.ReportOutcome(parent=P, report={"probe_id": "2", "outcome": "OUTCOME_FAILURE"})
    assert api.ListResources(parent=P).resources[1].patience_left == 0


def test_blocks_and_capacities_decide_what_starts(api):
    create(api)
    api.UpdateItems(parent=P, items=[{"id": "assay", "blocked": True}])
    assert [probe.attempt.item for probe in merge(api.PreviewPlan(name=P)).plan.probes] == ["date"]
    api.UpdateItems(parent=P, items=[{"id": "assay", "blocked": False}])
    api.UpdateResources(parent=P, resources=[{"id": "ann", "capacity": 2}])
    plan = merge(api.PreviewPlan(name=P)).plan
    assert len(plan.probes) == 2
    assert plan.expected_weight == plan.bounds.lp_bound == pytest.approx(2.5)


@pytest.mark.parametrize("item, code, reason, field", [
    ({"outcomes": ASSAY["outcomes"][1:]}, "INVALID_ARGUMENT", "INVALID_VALUE", "items[1].outcomes"),
    ({"group": {"members": ["ann", "eve"], "probability": 1}}, "NOT_FOUND", "RESOURCE_NOT_FOUND",
     "items[1].group.members[1]"),
    ({"group": {"members": ["ann"]}}, "INVALID_ARGUMENT", "PROBABILITY_MISSING",
     "items[1].group.probability"),
])
def test_a_bad_item_is_named_and_none_is_added(api, item, code, reason, field):
    create(api)
    with refused(code, reason, field):
        api.AddItems(parent=P, contents={
            "packing": {"items": [{**ASSAY, "id": "good"}, {"id": "bad", **item}]}})
    assert api.revision() == 1 and len(api.ListItems(parent=P).items) == 2


def test_calls_and_fields_of_other_kinds_are_refused(api):
    create(api)
    api.create([("a", "b", 0.5)], pool_id="q")
    api.StartRound(parent="pools/q")
    for call in (lambda: api.CreateBuyer(parent=P), lambda: api.ListParticipants(parent=P),
                 lambda: api.UpdateItems(parent=P, items=[{"id": "date", "restock": 1}]),
                 lambda: api.AddItems(parent=P, contents={"market": {}}),
                 lambda: api.ReportOutcome(parent="pools/q", report={
                     "probe_id": "1", "outcome": "OUTCOME_SUCCESS", "item_outcome": "weak"})):
        with refused("FAILED_PRECONDITION", "WRONG_POOL_KIND"):
            call()
    assert (api.revision(), api.revision("pools/q")) == (1, 2)


@pytest.mark.parametrize("strategy", ["lookahead", "paper"])
def test_restarts_do_not_change_the_rounds(api, server, strategy):
    rng = random.Random(3)
    people = [f"r{number}" for number in range(12)]
    contents = {"resources": [{"id": person, "capacity": 2} for person in people],
                "items": [{"id": f"i{number}", "group": {
                    "members": rng.sample(people, 3), "probability": rng.uniform(0.1, 0.5)}}
                    for number in range(60)]}

    def play(restart):
        create(api, contents, strategy=strategy, seed=4)
        luck = random.Random(1)
        while probes := api.StartRound(parent=P).probes:
            if restart:
                server.restart("--snapshot-every", "3")
                api.reconnect()
            api.BatchReportOutcomes(parent=P, reports=[
                {"probe_id": probe.id,
                 "item_outcome": "success" if luck.random() < probe.probability else "failure"}
                for probe in probes])
        pool = api.GetPool(name=P).pool
        assert pool.progress.round_count > 2
        assert pool.guarantee.ratio == pytest.approx(4 if strategy == "paper" else 0)
        seen = api.ListProbes(parent=P), api.ListItems(parent=P), api.ListResources(parent=P)
        api.DeletePool(name=P)
        return seen

    assert play(restart=True) == play(restart=False)
