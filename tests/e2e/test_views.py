"""Explanations, sheets and reports as the API gives them to any client."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import ROOT
from rpc import merge, refused

POOL = "pools/p"


def whole(stream):
    return merge(list(stream))


def report(api, probe_id, outcome):
    api.ReportOutcome(parent=POOL, report={"probe_id": probe_id, "outcome": f"OUTCOME_{outcome}"})


@pytest.fixture
def trio(api):
    """Ann would rather meet Bo than Cy."""
    api.create([("a", "b", 0.9), ("a", "c", 0.5)], strategy="max-weight")
    api.UpdateParticipants(parent=POOL, participants=[
        {"id": name[0].lower(), "display_name": name} for name in ("Ann", "Bo", "Cy")])
    return api


def test_an_explanation_is_of_the_plan_and_then_of_the_latest_round(trio):
    def explain(person):
        return whole(trio.ExplainParticipant(parent=POOL, person=person)).explanation
    assert explain("cy").why.startswith("As planned for round 1, Cy sits out")
    trio.StartRound(parent=POOL)
    cy = explain("c")
    assert [(each.id, each.whereabouts) for each in cy.options] == [("a", "with Bo")]
    report(trio, "1", "FAILURE")
    trio.StartRound(parent=POOL)
    cy = explain("Cy")
    assert [(each.round, each.probe_id, bool(each.sit_out_reason)) for each in cy.past_rounds] == [
        (1, "", True), (2, "2", False)]
    assert (cy.revision, cy.round, len(cy.options)) == (trio.revision(), 2, 0)
    with refused("NOT_FOUND", "PARTICIPANT_NOT_FOUND"):
        explain("Dee")


def test_a_sheet_is_of_one_revision_while_outcomes_come_in(api):
    api.create([(f"a{i}", f"b{i}", 0.5) for i in range(300)])
    probes = api.StartRound(parent=POOL).probes
    has_read = threading.Event()
    with ThreadPoolExecutor(1) as threads:
        reporting = threads.submit(
            lambda: has_read.wait() and [report(api, probe.id, "SUCCESS") for probe in probes])
        while not reporting.done():
            reply = whole(api.GetRoundSheet(parent=POOL, with_csv=True))
            has_read.set()
            sheet = reply.sheet
            assert {sheet.pool.revision - 2, 300 - sheet.round.pending_count,
                    sum(bool(who.state == 6) for who in sheet.participants) / 2,
                    "".join(reply.csv).count("success")} == {sheet.pool.progress.match_count}
        reporting.result()


def test_a_large_sheet_reaches_a_default_client_whole(api):
    api.create([(f"{'é' * 100}{i}", f"{'語' * 70}{i}", 0.5) for i in range(10_000)],
               strategy="max-weight")
    api.StartRound(parent=POOL)
    reply = whole(api.GetRoundSheet(parent=POOL, with_csv=True, with_html=True, delimiter=";"))
    assert len(reply.sheet.probes) == 10_000 and reply.ByteSize() > 8 << 20
    assert "".join(reply.csv).count("語" * 70) == "".join(reply.html).count("語" * 70) == 10_000


def test_a_sheet_that_cannot_be_is_refused(trio):
    assert not whole(trio.GetRoundSheet(parent=POOL)).sheet.HasField("round")
    for fields in {"with_csv": True}, {"round": 1}:
        with refused("NOT_FOUND", "ROUND_NOT_FOUND"):
            whole(trio.GetRoundSheet(parent=POOL, **fields))
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "delimiter"):
        whole(trio.GetRoundSheet(parent=POOL, delimiter="|"))


def test_a_report_looks_ahead_and_at_the_end_looks_back(trio):
    def get(**fields):
        return whole(trio.GetPoolReport(name=POOL, **fields))
    first = get(what_if={"settings": {"max_rounds": 1}}).report
    assert first.plan.probes and first.simulation.results[0].mean == pytest.approx(0.9)
    for probe_id, outcome in ("1", "FAILURE"), ("2", "SUCCESS"):
        trio.StartRound(parent=POOL)
        report(trio, probe_id, outcome)
    last = get(with_html=True, title="<May>")
    assert list(last.report.weight_by_round) == [0, 1] and last.report.from_creation
    assert last.report.simulation.bounds.upper_bound >= 0.95
    assert last.report.sheet.round.number == 2 and not last.report.HasField("plan")
    assert "<h1>&lt;May&gt;</h1>" in "".join(last.html)


def test_a_late_arrival_is_one_change(trio, server):
    trio.UpdateParticipants(parent=POOL, participants=[
        {"id": "b", "patience": 7, "attendance": {"spans": [{"first": 3, "last": 4}]}}])
    for leave in trio.PauseParticipant, trio.WithdrawParticipant:
        before = leave(name=f"{POOL}/participants/b").revision
        reply = trio.WelcomeParticipant(name=f"{POOL}/participants/b")
        assert (reply.revision, reply.participant.state) == (before + 1, 1)
    assert not trio.WelcomeParticipant(name=f"{POOL}/participants/b").changed
    server.restart()
    trio.reconnect()
    bo = trio.GetParticipant(name=f"{POOL}/participants/b").participant
    assert bo == reply.participant and bo.patience == 7
    assert [(span.first, span.last) for span in bo.attendance.spans] == [(1, 4)]


def test_a_refusal_for_the_wrong_kind_says_what_the_pool_has(cli):
    cli("pool", "create", "shop", ROOT / "examples/market/pool.json")
    for command in ["explain", "shop", "x"], ["round", "sheet", "shop"], ["donor", "list", "shop"]:
        assert "for its items, buyer types, interests and buyers" in cli.error(*command)
