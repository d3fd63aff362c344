"""Commands print participants' names, and take a name that only one has."""

import pytest

PEOPLE = "id,name\np1,Ada Lee\np2,Ben\np3,Cy\np4,Cy\np5,p1\n"


@pytest.fixture
def guests(cli):
    pairs = cli.write("pairs.csv", "a,b,p\np1,p2,0.9\np3,p4,0.5\np1,p5,0.1\n")
    cli("pool", "create", "p", pairs, "--people", cli.write("people.csv", PEOPLE))
    return cli


def test_text_has_names_and_json_has_ids(guests):
    for command in [
            "plan --pool p", "plan pairs.csv --people people.csv", "simulate --pool p --chances",
            "round start p", "round show p", "probe list p", "probe show p 1", "pair list p",
            "report p 1 no-show --absent p1", "correct p 1 success", "pool show p",
            "participant show p p2", "participant pause p p1", "pool history p", "explain p p1"]:
        assert "Ada Lee (p1)" in guests.run(*command.split())[0], command
    assert guests("probe", "show", "p", 1)["participants"] == ["p1", "p2"]
    assert "Cy (p3) and Cy (p4)" in guests.run("participant", "withdraw", "p", "p3")[0]


def test_a_name_stands_for_its_id(guests):
    guests("pair", "add", "p", "Ben", "p3", "--probability", 0.3)
    guests("pair", "block", "p", "ben", "p3")
    assert len(guests("pair", "list", "p", "--participant", "Ben")["pairs"]) == 2
    guests("participant", "update", "p", "Ada Lee", "--patience", 5)
    assert guests("participant", "show", "p", "ada lee")["patience_left"] == 5
    guests("probe", "create", "p", "Ada Lee", "Ben")
    guests("report", "p", 1, "no-show", "--absent", "Ben")
    assert guests("probe", "list", "p", "--participant", "Ben")["probes"][0]["absent"] == ["p2"]
    guests("probe", "create", "p", "p1", "p2")
    assert guests("report", "p", "--file", guests.write("o.csv", "a,b,outcome\nAda Lee,Ben,yes\n"))[
        "match_count"] == 1


def test_an_id_comes_before_a_name_and_a_shared_name_is_refused(guests):
    assert guests("participant", "show", "p", "p1")["display_name"] == "Ada Lee"
    assert '"Cy" could be any of "p3", "p4"' in guests.error("participant", "withdraw", "p", "Cy")
    assert "not a participant" in guests.error("participant", "pause", "p", "Dee")
    assert guests("pool", "show", "p")["revision"] == 1


def test_one_who_withdrew_returns_by_name_and_a_namesake_is_new(guests):
    guests("participant", "withdraw", "p", "Ben")
    guests("participant", "add", "p", "Ben")
    assert guests("participant", "show", "p", "p2")["state"] == "waiting"
    assert "also has Ben (p2)" in guests.run("participant", "add", "p", "Ben")[1]
    assert len(guests("participant", "list", "p")["participants"]) == 6


def test_recipients_have_names_too(cli):
    arcs = cli.write("arcs.csv", "donor,recipient,paired_recipient\nd1,r2,r1\nd2,r1,r2\n")
    cli("pool", "create", "k", arcs, "--success", 0.5,
        "--people", cli.write("people.csv", "id,name\nr1,Ada\nr2,Ben\n"))
    cli("donor", "add", "k", "d3", "--for", "Ada")
    cli("arc", "add", "k", "d3", "Ben")
    for command in ["arc list k --recipient Ada", "donor list k", "round start k",
                    "report k 1 success --recipient Ada", "pool history k"]:
        assert "Ada (r1)" in cli.run(*command.split())[0], command
