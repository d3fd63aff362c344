"""Random operations, on either store and with restarts, against a simple model of a pool."""

import itertools
import random

import grpc
from harness import LENGTH
from rpc import Api, contents, persist, reason_of

POOL = "pools/p"
PEOPLE = "abcdefgh"
PATIENCE = 3
SUCCESS, FAILURE, CANCELLED, PENDING = 1, 2, 4, 5


class Model:
    """Each method returns the reason for a refusal, or whether it made a change."""

    def __init__(self, pairs):
        self.revision = 1
        self.pairs = set(pairs)
        self.blocked, self.paused, self.withdrawn = set(), set(), set()
        self.probes = []  # [pair, outcome]

    def count(self, person, *outcomes):
        return sum(person in pair and outcome in outcomes for pair, outcome in self.probes)

    def open_pairs(self):
        free = {person for person in set(PEOPLE) - self.paused - self.withdrawn
                if not self.count(person, SUCCESS, PENDING)
                and self.count(person, FAILURE) < PATIENCE}
        return {pair for pair in self.pairs - self.blocked
                if free.issuperset(pair) and [pair, FAILURE] not in self.probes}

    def start_round(self, pairs):
        assert bool(pairs) == bool(self.open_pairs())
        for pair in pairs:
            assert pair in self.open_pairs()
            self.probes.append([pair, PENDING])
        return bool(pairs)

    def report(self, number, outcome):
        if number > len(self.probes):
            return "PROBE_NOT_FOUND"
        probe = self.probes[number - 1]
        if probe[1] != PENDING:
            return False if probe[1] == outcome else "OUTCOME_DIFFERS"
        probe[1] = outcome
        return True

    def pause(self, person, paused):
        if person in self.withdrawn:
            return "PARTICIPANT_UNAVAILABLE"
        return put(self.paused, person, paused)

    def withdraw(self, person):
        for probe in self.probes:
            if person in probe[0] and probe[1] == PENDING:
                probe[1] = CANCELLED
        return put(self.withdrawn, person, True)

    def block(self, pair, blocked):
        return put(self.blocked, pair, blocked) if pair in self.pairs else "PAIR_NOT_FOUND"


def put(members, member, is_in):
    was_in = member in members
    (members.add if is_in else members.discard)(member)
    return was_in != is_in


def any_write(model, chance):
    """A method, its fields, and what the model makes of its reply."""
    person, flag = chance.choice(PEOPLE), chance.random() < 0.35
    pair = tuple(sorted(chance.sample(PEOPLE, 2)))
    name = {"name": f"{POOL}/participants/{person}"}
    number = max(1, len(model.probes) + chance.randint(-3, 1))
    outcome = chance.choice([SUCCESS, FAILURE, FAILURE, FAILURE, CANCELLED, CANCELLED])
    return chance.choices([
        ("StartRound", {"parent": POOL, "around_pending": True},
         lambda reply: model.start_round([tuple(probe.participants) for probe in reply.probes])),
        ("ReportOutcome", {"parent": POOL, "report": {"probe_id": str(number), "outcome": outcome}},
         lambda _: model.report(number, outcome)),
        ("PauseParticipant" if flag else "ResumeParticipant", name,
         lambda _: model.pause(person, flag)),
        ("BlockPairs" if flag else "UnblockPairs",
         {"parent": POOL, "pairs": [{"a": pair[1], "b": pair[0]}]},
         lambda _: model.block(pair, flag)),
        ("AddPairs", {"parent": POOL, "pairs": [{"a": pair[0], "b": pair[1], "probability": 0.5}]},
         lambda _: put(model.pairs, pair, True)),
        ("WithdrawParticipant", name, lambda _: model.withdraw(person)),
    ], [6, 16, 3, 3, 2, 0.5])[0]


def assert_agrees(api, model):
    pool = api.GetPool(name=POOL).pool
    assert (pool.revision, pool.progress.pair_count) == (model.revision, len(model.pairs))
    assert [[tuple(probe.participants), probe.outcome]
            for probe in api.ListProbes(parent=POOL).probes] == model.probes
    for person in api.ListParticipants(parent=POOL).participants:
        assert person.patience_used == model.count(person.id, FAILURE)
        assert person.paused == (person.id in model.paused)


def test_the_server_agrees_with_the_model(servers):
    chance = random.Random(1)
    apis = [Api.eager(server) for server in servers]
    ids = map(str, itertools.count())
    changes = 0

    def send(method, **fields):
        return persist(lambda: getattr(chance.choice(apis), method)(**fields))

    for _ in range(8 * LENGTH):
        pairs = {*zip(PEOPLE, PEOPLE[1:]), *chance.sample([*itertools.combinations(PEOPLE, 2)], 12)}
        send("CreatePool", pool_id="p", request_id=next(ids),
             contents=contents([(*pair, 0.5) for pair in sorted(pairs)]),
             settings={"default_patience": PATIENCE, "strategy": "max-weight"})
        model, served = Model(pairs), []
        for _ in range(100):
            method, fields, follow = any_write(model, chance)
            fields["request_id"] = next(ids)
            try:
                reply = send(method, **fields)
                changed = follow(reply)
                assert isinstance(changed, bool)
                model.revision += changed
                assert reply.revision == model.revision
                served.append((method, fields, reply))
            except grpc.RpcError as error:
                assert reason_of(error) == follow(None)
            if served and chance.random() < 0.2:
                method, fields, reply = chance.choice(served)
                assert send(method, **fields) == reply
            if chance.random() < 0.015:
                chance.choice(servers).restart("--snapshot-every", str(chance.choice([2, 1000])))
            if chance.random() < 0.3:
                persist(lambda: assert_agrees(chance.choice(apis), model))
        assert [event.revision for event in apis[0].history()] == [*range(1, model.revision + 1)]
        changes += model.revision
        send("DeletePool", name=POOL, request_id=next(ids))
    assert changes > 150 * LENGTH
    print(f"{800 * LENGTH} operations, {changes} changes")
