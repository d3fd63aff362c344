"""Dating pools over gRPC: what is stored, what replicas agree on, and what is refused."""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import grpc
from rpc import Api, merge, refused

POOL = {"parent": "pools/p"}


def guest(name, gender, seeking):
    return {"id": name, "guest": {"gender": gender, "seeking": [seeking],
                                  "contact": f"{name}@example.org"}}


def create(api, women=4, men=4, pool_id="p", **settings):
    people = [*(guest(f"w{i}", "woman", "men") for i in range(women)),
              *(guest(f"m{i}", "man", "women") for i in range(men))]
    api.CreatePool(pool_id=pool_id, contents={"dating": {"participants": people}},
                   settings=settings)


def says(date, member, answer):
    return {"probe_id": date.id,
            "answers": [{"participant_id": date.participants[member], "answer": answer}]}


def everything(api):
    rounds = api.ListRounds(**POOL).rounds
    return [api.GetPool(name="pools/p"), api.ListParticipants(**POOL), api.ListPairs(**POOL),
            api.ListProbes(**POOL), api.GetLearning(**POOL), rounds,
            [api.ListSitOuts(parent=each.name) for each in rounds],
            merge(api.GetGuestCards(**POOL)), merge(api.PreviewPlan(name="pools/p")).plan.probes]


def change_at_random(api, rng):
    dates = api.ListProbes(**POOL).probes
    people = [who.id for who in api.ListParticipants(**POOL).participants]
    who, other = rng.sample(people, 2)
    count = api.GetPool(name="pools/p").pool.progress.round_count

    def answer():
        return says(rng.choice(dates), rng.randrange(2), rng.choice(["ANSWER_YES", "ANSWER_NO"]))
    rng.choice([
        lambda: api.StartRound(**POOL),
        lambda: api.FixRounds(**POOL, count=2),
        lambda: api.FixRounds(**POOL, first_round=max(1, count - rng.randrange(2))),
        lambda: api.CreateProbe(**POOL, participants=[who, other]),
        lambda: api.WithdrawParticipant(name=f"pools/p/participants/{who}"),
        lambda: api.WelcomeParticipant(name=f"pools/p/participants/{who}"),
        lambda: api.AddParticipants(**POOL, contents={"dating": {"participants": [
            guest(f"x{len(people)}", "non-binary", "any")]}}),
        lambda: api.UpdateParticipants(**POOL, participants=[
            {"id": who, "guest": {"seeking": ["any"], "age": rng.randint(20, 60)}}]),
        lambda: api.UpdatePairs(**POOL, pairs=[
            {"a": who, "b": other, "a_probability": rng.random(), "b_probability": 0.4}]),
        lambda: api.BlockPairs(**POOL, pairs=[{"a": who, "b": other}]),
        lambda: api.UpdatePool(name="pools/p", settings={"dating": {
            "repeat_worth": rng.random(), "tables": [rng.randint(3, 6)]}}),
        lambda: api.BatchCorrectOutcomes(**POOL, reports=[answer(), answer()]),
        lambda: api.CorrectOutcome(**POOL, report={"probe_id": rng.choice(dates).id,
                                                   "outcome": "OUTCOME_CANCELLED"}),
        *[lambda: api.ReportOutcome(**POOL, report=answer())] * 4])()


def test_a_restart_or_a_replica_has_the_same_evening_and_plans_the_same_round(servers):
    rng = random.Random(1)
    apis = [Api.eager(server) for server in servers]
    create(apis[0], 7, 8)
    apis[0].StartRound(**POOL)
    for step in range(1, 121):
        revision = apis[0].revision()
        try:
            change_at_random(rng.choice(apis), rng)
        except grpc.RpcError as error:
            assert error.code().name in ("FAILED_PRECONDITION", "NOT_FOUND"), error.details()
            assert apis[0].revision() == revision
        if step % 30 == 0:
            before = everything(apis[0])
            servers[-1].restart("--snapshot-every", "20")
            apis[-1].reconnect()
            assert everything(apis[-1]) == before
    kinds = {event.WhichOneof("change") for event in apis[0].history()}
    assert {"rounds_fixed", "outcomes_corrected", "participant_withdrew"} <= kinds


def test_the_timetable_of_a_full_meeting_survives_restarts(server):
    api = Api.eager(server)
    api.CreatePool(pool_id="p", settings={"max_rounds": 9}, contents={"dating": {
        "participants": [{"id": f"g{i}"} for i in range(10)]}})
    rng = random.Random(2)
    while dates := api.StartRound(**POOL).probes:
        api.BatchReportOutcomes(**POOL, reports=[
            says(date, member, rng.choice(["ANSWER_YES", "ANSWER_NO"]))
            for date in dates for member in (0, 1)])
        if dates[0].round % 3 == 0:
            server.restart("--snapshot-every", "4")
            api.reconnect()
    assert api.GetPool(name="pools/p").pool.progress.dating.date_count == 45


def test_rounds_are_planned_while_answers_pour_in(api):
    create(api, 30, 30)
    with ThreadPoolExecutor(4) as threads:
        sent = []
        for number in range(6):
            if number % 2:
                api.FixRounds(**POOL, count=1)
            else:
                api.StartRound(**POOL)
            sent += [threads.submit(api.ReportOutcome, **POOL, report=says(date, i, "ANSWER_YES"))
                     for date in api.ListProbes(**POOL, round=number + 1).probes for i in (0, 1)]
        assert all(each.result().probe.id for each in sent)
    assert api.GetPool(name="pools/p").pool.progress.match_count == 180


def test_a_retry_fixes_no_more_rounds(api):
    create(api)
    first = api.FixRounds(**POOL, count=3, request_id="r")
    assert api.FixRounds(**POOL, count=3, request_id="r") == first
    rest = api.FixRounds(**POOL, count=3)
    assert [each.number for each in rest.rounds] == [4] and rest.empty_reason == 6
    assert api.FixRounds(**POOL, count=1).revision == rest.revision


def test_pairs_that_were_never_listed_are_paged_while_guests_join(api):
    create(api, 5, 5)
    api.BlockPairs(**POOL, pairs=[{"a": "w1", "b": "m2"}])
    seen, token = [], ""
    while True:
        page = api.ListPairs(**POOL, page_size=4, page_token=token)
        seen += [(pair.a, pair.b) for pair in page.pairs]
        if len(seen) == 8:
            api.AddParticipants(**POOL, contents={"dating": {
                "participants": [guest("m5", "man", "women")]}})
        if not (token := page.next_page_token):
            break
    assert sorted(seen) == [(f"m{i}", f"w{j}") for i, j in itertools.product(range(6), range(5))]
    assert len(api.ListPairs(**POOL, participant_id="m2").pairs) == 5


def test_files_become_guests_and_answers(api):
    parsed = merge(api.ParseFiles(options={"columns": ["name=Wie heißt du?"]}, files=[
        {"name": "g.csv", "use": "FILE_USE_POOL",
         "content": "Wie heißt du?;age\nZoë;31\nAl;29\n".encode()}])).parsed
    api.CreatePool(pool_id="p", contents=parsed.contents)
    api.StartRound(**POOL)
    parsed = merge(api.ParseOutcomes(**POOL, file={
        "name": "a.csv", "content": "from,to,answer\nZoë,Al,yes\nAl,Zoë,yes\n".encode()})).parsed
    assert api.BatchReportOutcomes(**POOL, reports=parsed.reports).progress.match_count == 1


def test_what_is_wrong_or_for_another_kind_is_refused(api):
    create(api)
    date = api.StartRound(**POOL).probes[0]
    for wrong, field in [(says(date, 0, 0), "report.answers[0].answer"),
                         (says(date, 0, 9), "report.answers[0].answer"),
                         (says(date, 0, "ANSWER_PENDING"), "report"),
                         ({"probe_id": date.id}, "report.outcome"),
                         ({"probe_id": date.id, "answers": [
                             {"participant_id": "nobody", "answer": 2}]}, "report.answers")]:
        with refused("INVALID_ARGUMENT", "INVALID_VALUE", field):
            api.ReportOutcome(**POOL, report=wrong)
    with refused("NOT_FOUND", "PROBE_NOT_FOUND", "reports[1]"):
        api.BatchCorrectOutcomes(
            **POOL, reports=[says(date, 0, 2), {"probe_id": "9", "outcome": 1}])
    for count in {}, {"count": 0}, {"count": 2**31 - 1}:
        with refused("INVALID_ARGUMENT", "INVALID_VALUE", "count"):
            api.FixRounds(**POOL, **count)
    with refused("INVALID_ARGUMENT", "INVALID_VALUE", "earlier_evidence[0]"):
        api.AddParticipants(**POOL, contents={"dating": {"earlier_evidence": [
            {"participant_id": "w0", "source": "s", "keen_shift": float("nan")}]}})
    with refused("FAILED_PRECONDITION", "PAIR_UNAVAILABLE"):
        api.CreateProbe(**POOL, participants=["w0", "w1"], placement="PLACEMENT_NEW_ROUND")
    assert api.revision() == 2

    api.create([("a", "b", 0.5)], pool_id="q")
    other = {"parent": "pools/q"}
    date = api.StartRound(**other).probes[0]
    for call in (lambda: api.FixRounds(**other, count=1), lambda: api.GetLearning(**other),
                 lambda: api.ReviewGuests(**other), lambda: list(api.GetGuestCards(**other)),
                 lambda: list(api.CarryOver(**other, with_evidence=True)),
                 lambda: api.ReportOutcome(**other, report=says(date, 0, 2)),
                 lambda: api.UpdateParticipants(**other, participants=[guest("a", "f", "m")]),
                 lambda: api.UpdatePairs(
                     **other, pairs=[{"a": "a", "b": "b", "a_probability": 1}])):
        with refused("FAILED_PRECONDITION", "WRONG_POOL_KIND"):
            call()
    assert len(merge(api.CarryOver(**other, with_meetings=True)).contents.earlier_meetings) == 1


def test_two_people_who_start_the_same_round_start_it_once(api):
    create(api)
    api.StartRound(**POOL, expected_round_count=0)
    with refused("ABORTED", "REVISION_MISMATCH"):
        api.StartRound(**POOL, expected_round_count=0)
    assert api.StartRound(**POOL, expected_round_count=1).round.number == 2


def test_a_search_finds_ids_and_names_in_any_case_page_by_page(api):
    people = [{"id": f"g{i}", "display_name": name}
              for i, name in enumerate(["Émile", "Bo", "Amélie", "ÉMILIE"])]
    api.CreatePool(pool_id="p", contents={"dating": {"participants": people}})

    def find(query):
        found, token = [], ""
        while True:
            page = api.ListParticipants(**POOL, query=query, page_size=1, page_token=token)
            found += [who.id for who in page.participants]
            if not (token := page.next_page_token):
                return found
    assert [find(query) for query in ("émil", "G1", "%")] == [["g0", "g3"], ["g1"], []]
