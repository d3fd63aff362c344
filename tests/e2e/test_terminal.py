"""What only a terminal shows: `run`, progress, colour, Ctrl-C and completion."""

import signal
import subprocess

import pytest
from harness import BIN, ROOT, Cli
from terminal import Terminal

DOWN, UP = "\x1b[B", "\x1bOA"


@pytest.fixture
def party(cli):
    cli.write("pairs.csv", "a,b,p\na,w,0.9\nb,x,0.9\nc,y,0.9\nd,z,0.9\nb,late,0.5\n")
    cli.write("people.csv", "id,name,available\na,Ann\nb,Bo\nc\nd\nw,Wu\nx\ny\nz\nlate,Léa,9\n")
    cli("pool", "create", "p", "pairs.csv", "--people", "people.csv", "--strategy", "max-weight")
    return cli


def outcomes(cli):
    return [(probe["outcome"], *probe["absent"]) for probe in cli("probe", "list", "p")["probes"]]


def test_a_round_is_run_by_keys_left_and_resumed(party):
    with Terminal(party, "run", "p") as terminal:
        terminal.expect("no round yet")
        terminal.press("r", r"> 1 +Ann +Wu")
        terminal.press("y", r"Wu +success\n> 2")
        terminal.press("r", "3 probes have no outcome yet")
        terminal.press("yu", "Undone: Table 2: success")
        terminal.press("n", "Table 2: failure")
        terminal.press("7y", "No row has the number 7")
        terminal.press(UP + UP, r"> 1")
        terminal.press("4b", "no-show of z")
        terminal.press("1n", "Table 1: changed to failure")
        terminal.press("u", "Undone")
        terminal.press("q", "To go on: matchprobe run p")
        assert terminal.finish() == 0
    assert outcomes(party) == [("success",), ("failure",), ("pending",), ("no_show", "z")]

    with Terminal(party, "run", "p") as terminal:
        terminal.expect(r"> 3 +c +y")
        terminal.press(DOWN + "u", "Table 4: pending again")
        party("report", "p", 3, "success")
        terminal.expect(r"y +success")
        terminal.press("x", "no-show of d and z(?s:.*)Press r")
        terminal.press("\x03")
        assert terminal.finish() == -signal.SIGINT
        assert terminal.output.endswith(b"\x1b[?1049l")
    assert outcomes(party)[2:] == [("success",), ("no_show", "d", "z")]


def test_people_arrive_late_and_pause(party):
    party.write("new.csv", "a;b;p\nnew;a;1\n")
    with Terminal(party, "run", "p") as terminal:
        terminal.expect("no round yet")
        terminal.press("lléaé\x7f\n", "Léa takes part from round 1")
        terminal.press("pbo\n", "Bo is paused")
        terminal.press("u", "Undone: Bo is paused")
        terminal.press("px\n", "x is paused")
        terminal.press("pnobody\n", "not a participant")
        terminal.press("lnew\nmissing.csv\n", "missing.csv: cannot be read")
        terminal.press("lnew\nnew.csv\n", "new has joined, with 1 pair")
        terminal.press("r", r"1 +Ann +new\n +2 +Bo +Léa")


def test_an_action_that_cannot_be_undone_does_not_jam_those_before_it(party):
    with Terminal(party, "run", "p") as terminal:
        terminal.expect("no round yet")
        terminal.press("r", r"> 1 +Ann +Wu")
        terminal.press("n", "Table 1: failure")
        terminal.press("n", "Table 2: failure")
        party("participant", "withdraw", "p", "Bo")
        terminal.press("u", "This stands, since")
        terminal.press("u", "Undone: Table 1: failure")
    assert outcomes(party)[:2] == [("pending",), ("failure",)]


def test_a_long_round_scrolls(cli):
    cli.write("pairs.csv", "a,b,p\n" + "".join(f"a{i:02},b{i:02},0.5\n" for i in range(1, 41)))
    cli("pool", "create", "p", "pairs.csv")
    with Terminal(cli, "run", "p", rows=15) as terminal:
        terminal.expect("no round yet")
        terminal.press("r37y", r"(?s)a37 +b37 +success\n> 38.*of 40.*Table 37")
        assert len(terminal.screen().splitlines()) == 15


@pytest.mark.parametrize("file, options, passed", [
    ("kidney/arcs.csv", ["--success", 0.5], "passed"), ("packing/pool.json", [], "success")])
def test_exchanges_and_packing_pools_are_run_too(cli, file, options, passed):
    cli("pool", "create", "p", ROOT / "examples" / file, *options)
    cli("round", "start", "p")
    before = cli("probe", "list", "p")
    with Terminal(cli, "run", "p") as terminal:
        terminal.expect("round 1")
        for key, shown in ("y", ": success"), ("n", ": failure"), ("c", r"cancelled\."):
            terminal.press(key, shown)
        assert passed in terminal.screen() and cli("probe", "list", "p") != before
        for shown in "cancelled", "failure", "success":
            terminal.press("u", f"Undone: .*{shown}")
    assert cli("probe", "list", "p") == before


def test_a_failed_crossmatch_does_not_skip_the_rest_of_its_cycle(cli):
    cli("pool", "create", "p", cli.write("arcs.csv", "donor,recipient,p\na,b,.5\nb,a,.5\n"
                                                     "c,d,.5\nd,c,.5\n"))
    with Terminal(cli, "run", "p") as terminal:
        terminal.expect("no round yet")
        terminal.press("rny", r"failed.*\n.*passed\n> 2 cycle")


def test_run_needs_a_terminal(party):
    assert "needs a terminal" in party.error("run", "p", status=2)


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_honours_no_color_and_names_stay_text(party, no_color):
    party("participant", "update", "p", "a", "--name", "\x1b]0;x\x07")
    for command in ["participant", "list", "p"], ["explain", "p", "a"], ["pool", "show", "none"]:
        with Terminal(party, *command, NO_COLOR=no_color) as terminal:
            terminal.finish()
            assert (b"\x1b[0m" in terminal.output) != bool(no_color)
            assert b"\x1b]" not in terminal.output and b"\x07" not in terminal.output
    assert "\x1b" not in "".join(party.run("participant", "list", "p"))


def test_long_work_shows_progress_and_ctrl_c_ends_it_on_the_server(launch, tmp_path):
    server = launch("--log-level=debug")
    cli = Cli(server.address, tmp_path)
    cli.write("pairs.csv", "a,b,p\n" + "".join(
        f"a{i},b{j},0.{(i * j) % 8 + 1}\n" for i in range(40) for j in range(40)))
    cli("pool", "create", "p", "pairs.csv", "--patience", 4)
    with Terminal(cli, "simulate", "--pool", "p", "--trials", 1_000_000) as terminal:
        terminal.expect(r"Simulating: \d+ of 1000000 trials \(\d+ s\)")
        terminal.press("\x03")
        assert terminal.finish() == -signal.SIGINT
    server.wait_for_log("Simulate CALL_CANCELLED")


@pytest.mark.parametrize("line, choices", [
    ("po", ["pool"]), ("round s", ["start", "show", "sheet"]), ("plan x --per", ["--per-round"]),
    ("plan --strategy lo", ["lookahead"]), ("plan --decimal-mark ", ["point", "comma"]),
    ("run ", ["\\$\\(exit\\)", "p"]), ("plan --pool p", ["p"]), ("report p --file ", [])])
def test_bash_completes(party, line, choices):
    party("pool", "create", "$(exit)", "pairs.csv")
    script = """source "$0" "$1"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _matchprobe
                printf '%s\\n' "${COMPREPLY[@]}" """
    done = subprocess.run(
        ["bash", "-c", script, ROOT / "deploy/completion.bash", BIN / "matchprobe",
         *line.split(" ")], env=party.environment, check=True, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (choices, "")


@pytest.mark.parametrize("line, meant", [
    ("pol show p", "pool"), ("round strat p", "start"), ("simulat pairs.csv", "simulate"),
    ("plan pairs.csv --patiense 3", "--patience"),
    ("plan pairs.csv --strategy max_wieght", "max-weight")])
def test_a_slip_gets_a_suggestion(party, line, meant):
    assert f"did you mean {meant}?" in party.error(*line.split(), status=2)
