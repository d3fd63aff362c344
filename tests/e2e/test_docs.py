"""The manual's commands, run as they stand, and its links."""

import csv
import re
import shlex
import subprocess
import sys

import pytest
from harness import BIN, ROOT, dead_links
from terminal import Terminal


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


@pytest.fixture
def shell(cli):
    """Runs a script in a directory that has the examples."""
    (cli.directory / "examples").symlink_to(ROOT / "examples")
    cli.environment["PATH"] = f"{BIN}:{cli.environment['PATH']}"

    def run(script):
        done = subprocess.run(["bash", "-ec", script], cwd=cli.directory, env=cli.environment,
                              capture_output=True, text=True)
        assert done.returncode == 0, script + done.stderr
        return done.stdout
    return run


@pytest.mark.parametrize("guide", ["dating-apps", "kidney-exchange", "market", "packing"])
def test_the_commands_of_a_guide_run(shell, guide):
    script = "".join(blocks(f"docs/{guide}.md", "sh"))
    assert script.count("matchprobe") > 4
    shell(script)


def test_the_generated_pages_follow_the_help_and_the_protos(tmp_path):
    subprocess.run([sys.executable, "-B", ROOT / "scripts/reference.py", BIN, tmp_path], check=True)
    assert len(list(tmp_path.glob("*.md"))) == 3
    for page in tmp_path.glob("*.md"):
        assert page.read_text() == (ROOT / "docs" / page.name).read_text(), (
            "run scripts/reference.py")


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in (ROOT / "docs").glob("*.md")
            if f"(docs/{page.name})" not in readme] == []


def test_the_api_guides_curl_and_node_run(over_http, shell, server):
    curl, node = (blocks("docs/api.md", language)[0].replace("http://127.0.0.1:8080", server.url)
                  for language in ("sh", "js"))
    assert "pools/first" in shell(curl)
    assert shell(f"node --input-type=module --eval {shlex.quote(node)}") == "1 [ 'ada', 'ben' ]\n"


def test_the_pairing_guide_runs_and_its_transcript_is_real(shell):
    transcript, = blocks("docs/pairing.md", "console")
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M)
    assert len(steps) > 2
    for command, output in steps:
        assert shell(command).strip() == output.strip()
    shell("".join(blocks("docs/pairing.md", "sh")))


def test_the_commands_of_an_operator_run(shell, server, tmp_path):
    """On loopback, and on a free port."""
    server.kill()
    secure, tokens, backup = (
        re.sub(r"(0\.0\.0\.0|match\.example\.org):50051", server.address, block)
        for block in blocks("docs/operations.md", "sh"))
    serve, call = secure.splitlines()
    server.store = ["--data", "matchprobe-data"]
    assert shlex.split(serve)[1:3] == ["--listen", server.address]
    server.start(*shlex.split(serve)[3:], cwd=tmp_path)
    assert "POOL" in shell(call)
    assert "Revoked lab" in shell(tokens)
    assert "Restored 0 pools" in shell(backup)


def fill_in(path):
    """As an organiser would, in a spreadsheet that saves with semicolons."""
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0].keys(), delimiter=";")
        writer.writeheader()
        writer.writerows({**row, **{column: "yes" if row["table"] == "2" else "no"
                                    for column in row if "answer" in column and row["table"]}}
                         for row in rows)


def test_an_evening_is_played_by_the_guide_alone(shell, cli):
    for block in blocks("docs/dating.md", "sh"):
        if sheet := re.search(r"--file (\S+)", block):
            fill_in(cli.directory / sheet[1])
        if not block.startswith("matchprobe run"):
            shell(block)
            continue
        with Terminal(cli, *shlex.split(block)[1:]) as terminal:
            for number in 1, 2:
                terminal.expect("Press r")
                terminal.press("r", f"Round {number} has begun")
                terminal.press("yy" + "n" * 22, f"{number} match.* 0 answers to come")
            terminal.press("q")
            assert terminal.finish() == 0
    assert {pool["id"]: (pool["match_count"], pool["dating"]["awaited_answer_count"])
            for pool in cli("pool", "list")["pools"]} == {
                "spring": (3, 0), "paper": (6, 0), "summer": (0, 0)}
    assert "<b>3</b>matches" in (cli.directory / "spring.html").read_text()


def test_links_lead_somewhere():
    assert dead_links(ROOT) == []


def test_the_table_of_errors_is_that_of_the_code():
    coded = {name: re.sub(r"(?<=[a-z])(?=[A-Z])", "_", code).upper() for code, name in re.findall(
        r'Reason k\w+\{k(\w+), "(\w+)"\}', (ROOT / "status/reason.h").read_text())}
    table = (ROOT / "docs/api.md").read_text().partition("| Code | Reasons |")[2]
    rows = re.findall(r"^\| `(\w+)` \| (.*) \|$", table.partition("\n\n")[0], re.M)
    assert len(coded) > 40
    assert {name: code for code, names in rows for name in re.findall(r"`(\w+)`", names)} == coded
