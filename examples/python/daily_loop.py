"""A week in a made-up dating app, as its backend would run it."""

import random

import matchprobe

rng = random.Random(1)
appeal: dict[str, float] = {}  # How often each user is liked. Matchprobe has to learn this.


def sign_up() -> dict[str, object]:
    user = f"user-{len(appeal)}"
    appeal[user] = rng.random() ** 2
    gender, seeking = rng.sample(["woman", "man"], 2)
    return {"id": user, "gender": gender, "seeking": seeking}


with matchprobe.local() as client:  # Or matchprobe.Client(address, token=..., ca=...).
    app = client.create_pool("town", [sign_up() for _ in range(100)], views=3)
    for _ in range(7):
        day = app.start_round()

        newcomer = sign_up()
        app.add_participants([newcomer])
        views = day.views + app.add_views(str(newcomer["id"]))

        # A real backend asks for `app.views(user)` as each user opens the app.
        matches = sum(app.answer(view.viewer, view.shown, rng.random() < appeal[view.shown])
                      for view in views)
        print(f"Day {day.number}: {len(views)} views, {matches} new matches")

    app.erase("user-0")
    print(f"{len(app.matches())} matches in all")
