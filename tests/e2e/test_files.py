"""Files as other programs write them give the pool of a clean file, or a message with the cause."""

import gzip
import lzma

import pytest
from harness import ROOT

PAIRS = "a,b,probability\n1,2,0.5\n3,4,0.25\n"
ARCS_HEADER = "donor,recipient,paired_recipient,probability,cpra\n"
ARCS = ARCS_HEADER + "11,2,1,0.5,\n12,1,2,0.5,0.2\n13,3,,0.5,\n14,,3,,\n"


def plan(cli, name, content, *flags):
    """The plan as text, and the notices."""
    (cli.directory / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli.run("plan", name, *flags)


def refusal(cli, name, content, *flags):
    (cli.directory / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli.error("plan", name, *flags)


@pytest.mark.parametrize("missing", ["", "NaN", "nan", "NA", "NULL", "\\N", "<NA>"])
def test_a_data_frames_whole_numbers_and_missing_values_read_as_a_clean_table(offline, missing):
    frame = ARCS_HEADER + ("11,2.0,1.0,0.5,?\n12,1.0,2.0,0.5,0.2\n13,3.0,?,0.5,?\n"
                           "14,?,3.0,?,?\n").replace("?", missing)
    out, said = plan(offline, "frame.csv", frame)
    assert out == plan(offline, "clean.csv", ARCS)[0] and "cycle" in out
    assert 'ids such as "2.0"' in said and (not missing or "as an empty cell" in said)


def test_whole_numbers_as_floats_serve_for_patience_probes_and_outcomes(cli):
    cli("pool", "create", "p", cli.write("pairs.csv", PAIRS), "--people",
        cli.write("people.csv", "id,patience\n1.0,2.0\n2.0,NaN\n3.0,1.0\n4.0,\n"))
    assert cli("participant", "show", "p", 1)["patience_left"] == 2
    cli("round", "start", "p")
    outcomes = cli.write("outcomes.csv", "probe,outcome\n1.0,1.0\n2.0,NaN\n")
    assert cli("report", "p", "--file", outcomes)["match_count"] == 1


def test_a_word_that_may_be_a_name_or_a_missing_value_needs_a_choice(offline):
    table = "donor,recipient,paired_recipient\nd,r,None\ne,None,r\n"
    assert "--missing-words" in refusal(offline, "in.csv", table)
    assert "cycle" in plan(offline, "in.csv", table, "--success", 1, "--missing-words", "text")[0]
    assert "chain" in plan(offline, "in.csv", table, "--success", 1, "--missing-words", "empty")[0]


def test_ids_that_a_pool_holds_as_floats_still_take_outcomes_from_a_file(cli):
    cli("pool", "create", "p", cli.write("pairs.csv", "a,b,p\n1.0,2.0,1\n"),
        "--similar-ids", "distinct")
    assert cli("round", "start", "p")["probes"][0]["participants"] == ["1.0", "2.0"]
    assert cli("report", "p", "--file", cli.write("o.csv", "a,b,outcome\n1.0,2.0,yes\n"))[
        "match_count"] == 1


@pytest.mark.parametrize("cell", ["#N/A", "#NV", "#CALC!", "Err:502", "#ERROR!", "#ЗНАЧ!"])
def test_a_spreadsheets_error_is_nobody(offline, cell):
    assert f'in.csv:2: column a: "{cell}" is a spreadsheet\'s error' in refusal(
        offline, "in.csv", f"a,b,p\n{cell},bob,0.5\n")
    assert "column paired_recipient" in refusal(
        offline, "in.csv", f"donor,recipient,paired_recipient\nd,r,{cell}\ne,s,r\n", "--success", 1)


@pytest.mark.parametrize("encoding, names", [("windows-1251", "Анна,Борис"),
                                             ("Shift_JIS", "さくら,太郎")])
def test_a_guessed_encoding_is_told_and_can_be_named(offline, encoding, names):
    text = f"a,b,p\n{names},0.5\n"
    clean = plan(offline, "clean.csv", text)
    assert plan(offline, "in.csv", text.encode(encoding), "--encoding", encoding) == clean
    assert "--encoding" in offline.spawn("plan", "in.csv").communicate()[1]
    assert plan(offline, "clean.csv", text, "--encoding", encoding)[0] == clean[0]
    assert "--encoding takes" in offline.error("plan", "in.csv", "--encoding", "klingon", status=2)


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_a_compressed_file_reads_as_its_contents_and_a_broken_one_is_refused(offline, pack):
    for text in PAIRS, (ROOT / "examples/market/pool.json").read_text():
        assert plan(offline, "packed", pack(text.encode())) == plan(offline, "plain", text)
    halves = pack(PAIRS[:20].encode()) + pack(PAIRS[20:].encode())
    assert plan(offline, "packed", halves) == plan(offline, "plain", PAIRS)
    assert "cut short or damaged" in refusal(offline, "packed", pack(PAIRS.encode())[:-9])


def test_input_past_a_limit_is_refused_by_name(offline):
    with open(offline.directory / "sparse.csv", "wb") as file:
        file.truncate(513 << 20)
    assert "512 MiB" in offline.error("plan", "sparse.csv")
    assert "512 MiB" in refusal(offline, "bomb.gz", gzip.compress(bytes(1 << 20)) * 513)
    assert "16384" in refusal(offline, "commas.csv", "a,b,p" + "," * 20_000 + "\n")
    assert "1000000" in refusal(offline, "numbers.json", '{"data": [' + "1," * 1_100_000 + "1]}")
    laughs = "data:\n  a0: &a0 [1, 1]\n" + "".join(
        f"  a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" for i in range(1, 50))
    assert "laughs.yaml" in refusal(offline, "laughs.yaml", laughs)


def test_two_guests_of_one_name_are_not_merged(offline):
    offline.write("people.csv", "name,email\nAnna,a1@example.org\nAnna,a2@example.org\nBob,\n")
    assert 'people.csv:3: column name: "Anna" is on line 2 too' in refusal(
        offline, "pairs.csv", "a,b,p\nAnna,Bob,1\n", "--people", "people.csv")


def test_a_table_of_arcs_never_frees_a_donor_by_a_guess(offline):
    for table, words in [
            ("donor,recipient,paired_recipent\nd,s,r\ne,r,s\n", '"paired_recipent" is meant'),
            ("donor,recipient,paired_recipient\nd,s,r\ne,r", "may be cut short"),
            ("donor,recipient\nx,y\ny,x\nX,y\n", "--similar-ids")]:
        assert words in refusal(offline, "arcs.csv", table, "--success", 1)


def test_earlier_meetings_come_from_several_files_and_joined_sheets(cli):
    pairs = cli.write("pairs.csv", "a,b,p\n" + "".join(f"a{i},b{i},1\n" for i in range(4)))
    cli.write("may.csv", "a,b\na0,b0\n")
    cli.write("joined.csv", "\ufeffa,b,outcome\na1,b1,no\n\ufeffa,b,outcome\na2,b2,no\n")
    probes = cli("plan", pairs, "--met", "may.csv", "--met", "joined.csv")["probes"]
    assert [probe["participants"] for probe in probes] == [["a3", "b3"]]
    cli("pool", "create", "p", pairs)
    assert "3 earlier meetings" in cli.run("pair", "met", "p", "may.csv", "joined.csv")[0]
    assert "column b" in cli.error("plan", pairs, "--met", cli.write("half.csv", "a,c\na0,b0\n"))
    assert "standard input" in cli.error("plan", pairs, "--met", "-", "--met", "-", status=2)
