"""Markets over gRPC: visits, holds, edits, and what survives a kill."""

import collections
import random
import threading
import time

import grpc
import pytest
from rpc import Api, merge, refused

P = "pools/p"
SHOP = {
    "items": [{"id": "hat", "stock": 1}, {"id": "mug", "stock": 2}],
    "buyer_types": [{"id": "fan", "expected_arrivals": 1, "patience": 2}],
    "interests": [{"buyer_type": "fan", "item": "hat", "probability": 0.5, "weight": 4},
                  {"buyer_type": "fan", "item": "mug", "probability": 0.5}],
}


def crowd(items, stock, arrivals, seed=1):
    rng = random.Random(seed)
    return {"items": [{"id": f"i{a}", "stock": stock} for a in range(items)],
            "buyer_types": [{"id": f"t{b}", "expected_arrivals": arrivals / 4, "patience": 3}
                            for b in range(4)],
            "interests": [{"buyer_type": f"t{b}", "item": f"i{a}", "weight": 1 + b * rng.random(),
                           "probability": rng.uniform(0.2, 0.8)}
                          for a in range(items) for b in range(4)]}


def open_market(api, contents=SHOP, **settings):
    return api.CreatePool(pool_id="p", contents={"market": contents}, settings=settings).pool


def report(api, probe, outcome, **fields):
    return api.ReportOutcome(parent=P, report={"probe_id": probe.id, "outcome": outcome}, **fields)


def units(api):
    return {item.id: (item.market.sold, item.market.held, item.market.free)
            for item in api.ListItems(parent=P).items}


def state(buyer):
    return buyer.DESCRIPTOR.fields_by_name["state"].enum_type.values_by_number[buyer.state].name


def history(api):
    return [part.event for part in api.WatchPool(name=P, stop_at_end=True)]


def test_a_buyer_gets_one_offer_at_a_time_until_patience_runs_out(api):
    open_market(api)
    first = api.CreateBuyer(parent=P, buyer_type="fan", buyer_id="a/b")
    assert (first.probe.offer.item, list(first.probe.participants)) == ("hat", ["a/b", "hat"])
    assert units(api) == {"hat": (0, 1, 0), "mug": (0, 0, 2)}
    again = api.NextOffer(name=first.buyer.name)
    assert (again.probe, again.revision) == (first.probe, first.revision)
    report(api, first.probe, "OUTCOME_FAILURE")
    second = api.NextOffer(name=first.buyer.name)
    assert (second.probe.offer.item, second.buyer.patience_left) == ("mug", 1)
    report(api, second.probe, "OUTCOME_FAILURE")
    last = api.NextOffer(name=first.buyer.name)
    assert not last.HasField("probe") and state(last.buyer) == "BUYER_STATE_OUT_OF_PATIENCE"


def test_more_buyers_than_expected_are_served_until_nothing_is_left(api):
    open_market(api)
    for item in ("hat", "mug", "mug"):
        probe = api.CreateBuyer(parent=P, buyer_type="fan").probe
        assert probe.offer.item == item
        progress = report(api, probe, "OUTCOME_SUCCESS").progress
    assert (progress.match_count, progress.matched_weight) == (3, 6)
    assert state(api.CreateBuyer(parent=P, buyer_type="fan").buyer) == "BUYER_STATE_TURNED_AWAY"
    api.UpdateItems(parent=P, items=[{"id": "hat", "restock": 1}])
    assert api.CreateBuyer(parent=P, buyer_type="fan").probe.offer.item == "hat"


def test_a_hold_that_ends_is_in_the_history_and_refuses_its_answer(api, server):
    open_market(api, market={"hold_seconds": 0.05})
    watch = api.WatchPool(name=P, after_revision=1)
    arrival = api.CreateBuyer(parent=P, buyer_type="fan")
    assert next(watch).event.buyer_arrived.probe == arrival.probe
    lapse = next(watch).event
    watch.cancel()
    assert list(lapse.offers_lapsed.probe_ids) == ["1"]
    assert lapse.time.ToMilliseconds() >= arrival.probe.offer.expire_time.ToMilliseconds()
    with refused("FAILED_PRECONDITION", "OFFER_LAPSED"):
        report(api, arrival.probe, "OUTCOME_SUCCESS")
    server.restart()
    api.reconnect()
    assert api.revision() == 3 and units(api)["hat"] == (0, 0, 1)
    assert state(api.GetBuyer(name=arrival.buyer.name).buyer) == "BUYER_STATE_LEFT"


def test_leaving_and_withdrawal_free_what_was_held(api):
    open_market(api)
    leaver = api.CreateBuyer(parent=P, buyer_type="fan").buyer
    assert api.EndVisit(name=leaver.name).changed and not api.EndVisit(name=leaver.name).changed
    assert history(api)[-1].visit_ended.abandoned_probe_id == "1"
    stayer = api.CreateBuyer(parent=P, buyer_type="fan").buyer
    reply = api.UpdateItems(parent=P, items=[{"id": "hat", "withdrawn": True}])
    assert list(reply.cancelled_probe_ids) == ["2"] and units(api)["hat"] == (0, 0, 0)
    assert api.NextOffer(name=stayer.name).probe.offer.item == "mug"


def test_an_offer_of_the_operators_own_choice_obeys_the_rules_and_drops_the_ratio(api):
    assert open_market(api, crowd(3, 1, 4), strategy="paper").guarantee.ratio == 7.94
    api.UpdatePool(name=P, settings={"alpha": 1})
    visit = api.CreateBuyer(parent=P, buyer_type="t3")
    report(api, visit.probe, "OUTCOME_FAILURE")
    assert api.UpdatePool(name=P, update_mask={"paths": ["alpha"]}).pool.guarantee.since_round == 2
    with refused("FAILED_PRECONDITION", "ITEM_UNAVAILABLE"):
        api.NextOffer(name=visit.buyer.name, item=visit.probe.offer.item)
    other = min({"i0", "i1"} - {visit.probe.offer.item})
    assert api.NextOffer(name=visit.buyer.name, item=other).probe.manual
    assert not api.GetPool(name=P).pool.HasField("guarantee")


def test_an_edit_sets_new_prices(api):
    open_market(api)
    api.AddItems(parent=P, contents={"market": {
        "buyer_types": [{"id": "collector", "expected_arrivals": 20}],
        "interests": [{"buyer_type": "collector", "item": "hat", "probability": 1, "weight": 50}]}})
    assert api.ListItems(parent=P).items[0].market.price > 40
    plan = merge(api.PreviewPlan(name=P)).plan
    assert [(visit.buyer_type, list(visit.items)) for visit in plan.visits] == [
        ("fan", ["mug"]), ("collector", ["hat"])]
    myopic = merge(api.PreviewPlan(name=P, what_if={"settings": {"strategy": "myopic"}})).plan
    assert list(myopic.visits[0].items) == ["hat", "mug"]
    api.UpdateBuyerTypes(parent=P, buyer_types=[{"id": "collector", "expected_arrivals": 0}])
    assert api.CreateBuyer(parent=P, buyer_type="fan").probe.offer.item == "hat"


@pytest.mark.parametrize("method, fields, code, reason, field", [
    ("CreateBuyer", {"buyer_type": "foe"}, "NOT_FOUND", "BUYER_TYPE_NOT_FOUND", "buyer_type"),
    ("CreateBuyer", {"buyer_type": "fan", "buyer_id": "b1"}, "ALREADY_EXISTS", "ENTRY_EXISTS",
     "buyer_id"),
    ("UpdateItems", {"items": [{"id": "mug", "restock": 1}, {"id": "cap", "restock": 1}]},
     "NOT_FOUND", "ITEM_NOT_FOUND", "items[1].id"),
    ("UpdateItems", {"items": [{"id": "hat", "restock": -1}]}, "FAILED_PRECONDITION",
     "ITEM_UNAVAILABLE", "items[0].restock"),
    ("UpdateItems", {"items": [{"id": "hat", "blocked": True}]}, "FAILED_PRECONDITION",
     "WRONG_POOL_KIND", "items[0].blocked"),
    ("ReportOutcome", {"report": {"probe_id": "1", "outcome": "OUTCOME_LAPSED"}},
     "INVALID_ARGUMENT", "INVALID_VALUE", "report.outcome"),
    ("ReportOutcome", {"report": {"probe_id": "1", "outcome": "OUTCOME_SUCCESS", "item": "mug"}},
     "INVALID_ARGUMENT", "CONFLICTING_ENTRIES", "report.item"),
    *((method, {}, "FAILED_PRECONDITION", "WRONG_POOL_KIND", None) for method in (
        "StartRound", "ListRounds", "CreateProbe", "ListParticipants", "AddParticipants",
        "AddPairs",
        "ListPairs", "ListArcs", "UpdateResources", "ListResources")),
])
def test_bad_input_is_named_and_changes_nothing(api, method, fields, code, reason, field):
    open_market(api)
    api.CreateBuyer(parent=P, buyer_type="fan")
    with refused(code, reason, field):
        getattr(api, method)(parent=P, **fields)
    assert api.revision() == 2 and units(api) == {"hat": (0, 1, 0), "mug": (0, 0, 2)}


@pytest.mark.parametrize("hold", [0, -1, float("nan"), 1e300])
def test_a_hold_must_be_a_span_of_time(api, hold):
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "settings.market.hold_seconds"):
        open_market(api, market={"hold_seconds": hold})


@pytest.mark.parametrize("method", ["CreateBuyer", "ListBuyers", "ListBuyerTypes", "ListInterests",
                                    "UpdateBuyerTypes", "AddItems", "UpdateItems", "ListItems"])
def test_a_pairing_pool_refuses_the_calls_of_a_market(api, method):
    api.create([("a", "b", 0.5)])
    with refused("FAILED_PRECONDITION", "WRONG_POOL_KIND"):
        getattr(api, method)(parent=P)


@pytest.mark.parametrize("strategy", ["lookahead", "paper"])
def test_restarts_do_not_change_the_offers(api, server, strategy):
    def play(restart):
        open_market(api, crowd(6, 2, 40), strategy=strategy, seed=5)
        rng = random.Random(2)
        for number in range(40):
            if restart and number % 8 == 3:
                server.restart("--snapshot-every", "7")
                api.reconnect()
            if number == 20:
                api.UpdateItems(parent=P, items=[{"id": "i0", "restock": 3}])
            visit = api.CreateBuyer(parent=P, buyer_type=f"t{rng.randrange(4)}")
            while visit.HasField("probe"):
                report(api, visit.probe, rng.choice(["OUTCOME_SUCCESS", *["OUTCOME_FAILURE"] * 3]))
                visit = api.NextOffer(name=visit.buyer.name)
        seen = api.ListProbes(parent=P), api.ListItems(parent=P), api.ListBuyers(parent=P)
        assert len(seen[0].probes) > 5
        guarantee = api.GetPool(name=P).pool.guarantee
        api.DeletePool(name=P)
        return seen, guarantee

    assert play(restart=True) == play(restart=False)


def test_32_clients_and_kills_neither_oversell_nor_lose_a_sale(api, server):
    items, stock = 12, 20
    open_market(api, crowd(items, stock, 0))
    sales, failures = [], []

    def shop(client):
        own = Api(server.address)
        rng = random.Random(client)
        serial = iter(range(10**9))

        def insist(method, **fields):
            request_id = f"{client}-{next(serial)}"
            for _ in range(1000):
                try:
                    return getattr(own, method)(request_id=request_id, **fields)
                except grpc.RpcError as error:
                    if error.code() != grpc.StatusCode.UNAVAILABLE:
                        failures.append(error)
                        raise

        for _ in range(16):
            visit = insist("CreateBuyer", parent=P, buyer_type=f"t{rng.randrange(4)}")
            while visit.HasField("probe"):
                outcome = rng.choice(["OUTCOME_SUCCESS", "OUTCOME_FAILURE"])
                insist("ReportOutcome", parent=P,
                       report={"probe_id": visit.probe.id, "outcome": outcome})
                if outcome == "OUTCOME_SUCCESS":
                    sales.append((visit.probe.id, visit.buyer.id, visit.probe.offer.item))
                visit = insist("NextOffer", name=visit.buyer.name)
        own.channel.close()

    clients = [threading.Thread(target=shop, args=(client,)) for client in range(32)]
    for client in clients:
        client.start()
    for count in (30, 120, 200):
        while len(sales) < count and any(client.is_alive() for client in clients):
            time.sleep(0.001)
        server.restart("--snapshot-every", "50")
    for client in clients:
        client.join()
    api.reconnect()

    assert not failures
    assert api.GetPool(name=P).pool.progress.market.buyer_count == 32 * 16
    sold = api.ListProbes(parent=P, outcome="OUTCOME_SUCCESS").probes
    assert sorted(sales) == sorted((p.id, p.offer.buyer, p.offer.item) for p in sold)
    counts = collections.Counter(item for _, _, item in sales)
    assert max(counts.values()) == stock and len({buyer for _, buyer, _ in sales}) == len(sales)
    assert units(api) == {item: (count, 0, stock - count) for item, count in counts.items()}

    taken, item_of = collections.Counter(), {}
    for event in history(api):
        for probe in (event.buyer_arrived.probe, event.offer_made):
            if probe.id:
                item_of[probe.id] = probe.offer.item
                taken[probe.offer.item] += 1
                assert taken[probe.offer.item] <= stock
        for answer in event.outcomes_reported.reports:
            taken[item_of[answer.probe_id]] -= answer.outcome != sold[0].outcome


def test_a_restock_moves_only_its_own_price_until_prices_have_drifted(launch):
    server = launch("--snapshot-every", "2")
    api = Api.eager(server)
    open_market(api, crowd(items=200, stock=2, arrivals=1000))

    def moved_by_restocking(number):
        before = api.ListItems(parent=P).items
        api.UpdateItems(parent=P, items=[{"id": f"i{number}", "restock": 50}])
        return [new.id for old, new in zip(before, api.ListItems(parent=P).items)
                if new.market.price != old.market.price]
    for number in range(4):
        assert moved_by_restocking(number) == [f"i{number}"]
    server.restart()
    api.reconnect()
    assert len(moved_by_restocking(4)) > 100
    assert moved_by_restocking(5) == ["i5"]
