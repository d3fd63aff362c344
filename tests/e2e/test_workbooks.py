"""Workbooks that another program has written, and the flags that settle what a table means."""

import datetime
import random
import re
import zipfile

import openpyxl
import pytest
from harness import ROOT

CLEAN = 'a,b,probability,weight\nZoë,007,0.57,1500000\n"Ng, ""Al""",7,0.057,0.1\n'
ROWS = [["Zoë", "007", 0.57, 1500000], ['Ng, "Al"', 7, 0.057, 0.1]]
HEADER = ["Person A", "Person B", "Chance", "Score"]


def save(cli, sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(cli.directory / "book.xlsx")
    return "book.xlsx"


def with_formats(book):
    sheet = book.worksheets[0]
    sheet["C1"], sheet["B2"] = "Chance (%)", 7
    for cell, code in ("B2", "000"), ("C2", "0%"), ("C3", '0.0% "yes"'), ("D2", "#,##0.00"):
        sheet[cell].number_format = code


def with_margins(book):
    sheet = book.worksheets[0]
    sheet.insert_cols(1, 2)
    sheet.insert_rows(1, 3)
    sheet["A1"], sheet["H4"], sheet["H5"] = "Spring dance", "Notes", "two\nlines"
    sheet["K6"] = "under no heading"


def with_a_hidden_copy(book):
    book.copy_worksheet(book.worksheets[0]).sheet_state = "hidden"


@pytest.mark.parametrize("change", [lambda book: None, with_formats, with_margins,
                                    with_a_hidden_copy, lambda book: book.create_sheet("Cover", 0)])
def test_a_workbook_gives_the_pool_of_a_clean_file(offline, change):
    book = save(offline, {"Pairs": [HEADER, *ROWS]}, change)
    assert offline("plan", book) == offline("plan", offline.write("clean.csv", CLEAN))


def test_a_workbook_comes_through_standard_input(offline):
    book = offline.directory / save(offline, {"Pairs": [HEADER, *ROWS]})
    process = offline.spawn("plan", "-")
    process.stdin.buffer.write(book.read_bytes())
    assert process.communicate()[0] == offline.run("plan", "-", stdin=CLEAN)[0]


def test_each_table_finds_its_own_sheet(cli):
    book = save(cli, {
        "Guests": [["ID", "Name"], ["Zoë", "Z"], ["007", "Bond"], ['Ng, "Al"'], [7]],
        "Pairs": [HEADER, *ROWS], "Results": [["a", "b", "result"], ["Zoë", "007", True]]})
    cli("pool", "create", "p", book, "--people", book)
    cli("round", "start", "p")
    assert cli("report", "p", "--file", book)["match_count"] == 1
    assert cli("participant", "show", "p", "007")["display_name"] == "Bond"


def test_earlier_meetings_are_never_taken_from_the_sheet_of_the_pairs(offline):
    book = save(offline, {"Pairs": [HEADER, *ROWS], "Met": [["Guest 1", "Guest 2"], ROWS[0][:2]]})
    assert len(offline("plan", book, "--met", book)["probes"]) == 1
    book = save(offline, {"Pairs": [HEADER, *ROWS], "Met": [["She", "He"], ROWS[0][:2]]})
    assert "none of the sheets" in offline.error("plan", book, "--met", book)


def test_a_number_is_itself_beside_text_with_decimal_commas(offline):
    book = save(offline, {"Pairs": [HEADER, ["a", "b", "0,5", 1.125]]})
    assert offline("plan", book)["probes"][0]["weight"] == 1.125


def test_two_sheets_that_fit_need_a_choice(offline):
    book = save(offline, {"May": [HEADER, *ROWS], "June #2": [HEADER, ROWS[0]]})
    assert '"May" and "June #2" each have' in offline.error("plan", book)
    assert len(offline("plan", f"{book}#june #2")["probes"]) == 1
    assert 'the workbook has "May", "June #2"' in offline.error("plan", f"{book}#July")


def test_cells_that_are_no_numbers_are_named_by_row(offline):
    book = save(offline, {"Pairs": [HEADER, [], ["a", "b", "=1/2", 1], ["a", "c", "#N/A", 1],
                                    ["a", "d", 0.5, datetime.date(2026, 5, 1)],
                                    ["a", "#REF!", 0.5, 1]]})
    assert offline.error("plan", book).removeprefix("matchprobe: ").splitlines() == [
        "book.xlsx:3: column probability: the cell has a formula that was never computed; open the "
        "workbook in a spreadsheet, have it recalculate all, and save it",
        'book.xlsx:4: column probability: "#N/A" is a spreadsheet\'s error, not a usable value',
        'book.xlsx:5: column weight: "2026-05-01" is not a number',
        'book.xlsx:6: column b: "#REF!" is a spreadsheet\'s error, not a usable id']


def rewrite(cli, change):
    """Passes each part of the workbook, as name and text, through `change`."""
    with zipfile.ZipFile(cli.directory / "book.xlsx") as old:
        parts = [change(name, old.read(name).decode()) for name in old.namelist()]
    with zipfile.ZipFile(cli.directory / "book.xlsx", "w") as new:
        for name, text in parts:
            new.writestr(name, text)


def test_a_formula_counts_only_once_it_has_been_computed(offline):
    def with_saved_value(value, is_due):
        save(offline, {"Pairs": [HEADER, ["a", "b", "=1/2", 1]]},
             lambda book: setattr(book.calculation, "fullCalcOnLoad", is_due))
        rewrite(offline,
                lambda name, text: (name, re.sub("<v ?/>|<v></v>", f"<v>{value}</v>", text)))
        return "book.xlsx"
    assert ":2: column probability: the cell has a formula that was never" in offline.error(
        "plan", with_saved_value(0, True))
    assert offline("plan", with_saved_value(0.5, False))["probes"][0]["probability"] == 0.5
    assert offline("plan", with_saved_value(0, False))["probes"] == []


def test_a_merged_cell_holds_for_each_of_its_rows(offline):
    rows = [["donor", "recipient", "paired_recipient"], ["D1", "R2", "R1"], ["D2", "R3", "R1"],
            ["D3", "R1", "R2"], ["D4", None, "R3"]]
    clean = offline("plan", save(offline, {"Arcs": rows}), "--success", 1)
    book = save(offline, {"Arcs": rows}, lambda book: book["Arcs"].merge_cells("C2:C3"))
    assert offline("plan", book, "--success", 1) == clean


def test_an_id_is_what_its_cell_shows(offline):
    def change(book):
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
        book["Pairs"]["A2"].number_format = '"P"000'
    book = save(offline, {"Pairs": [HEADER, [7, 1.125, 1], [datetime.date(2026, 3, 1), "ann ", 1],
                                    [" ann", "bob", 0.5]]}, change)
    assert sorted(probe["participants"] for probe in offline("plan", book)["probes"]) == [
        ["1.125", "P007"], ["2026-03-01", "ann"]]


def test_fractions_under_a_heading_of_percent_are_pointed_out(offline):
    book = save(offline, {"Arcs": [["donor", "recipient", "cPRA %"], ["x", "y", 0.85],
                                   ["y", "x", 0.2]]})
    assert "0.85 is taken as 0.85%" in offline.run("plan", book)[1]


def test_the_main_part_may_have_any_name(offline):
    book = save(offline, {"Pairs": [HEADER, *ROWS]})
    right = offline("plan", book)
    rewrite(offline, lambda *part: [each.replace("workbook.xml", "main2.xml") for each in part])
    assert offline("plan", book) == right


def test_earlier_meetings_come_from_every_sheet(offline):
    book = save(offline, {"May": [["a", "b"], ROWS[0][:2]], "June": [["a", "b"], ROWS[1][:2]]})
    assert offline("plan", offline.write("clean.csv", CLEAN), "--met", book)["probes"] == []


def test_a_damaged_workbook_is_refused_or_read_right(offline):
    book = offline.directory / save(offline, {"Pairs": [HEADER, *ROWS]})
    whole, right, chance = book.read_bytes(), offline.run("plan", book)[0], random.Random(1)
    for _ in range(30):
        place = chance.randrange(4, len(whole))
        book.write_bytes(whole[:place] + chance.choice([b"", b"?" + whole[place + 1:]]))
        process = offline.spawn("plan", book.name)
        out, err = process.communicate()
        assert out == right or (process.returncode == 1 and "book.xlsx: " in err), err


def test_an_archive_that_unpacks_to_too_much_or_is_no_workbook_is_refused(offline):
    with zipfile.ZipFile(offline.directory / "a.xlsx", "w", zipfile.ZIP_DEFLATED, True, 1) as file:
        file.writestr("xl/workbook.xml", "")
        file.writestr("xl/_rels/workbook.xml.rels", bytes(257 << 20))
    assert "at most 256 MiB" in offline.error("plan", "a.xlsx")
    with zipfile.ZipFile(offline.directory / "a.ods", "w") as file:
        file.writestr("content.xml", "")
    assert "not an .xlsx workbook" in offline.error("plan", "a.ods")


def test_an_exchange_comes_from_a_workbook_too(offline):
    arcs = ROOT / "examples/kidney/arcs.csv"
    book = save(offline, {"Arcs": [line.split(",") for line in arcs.read_text().splitlines()]})
    assert offline("plan", book, "--success", 0.5) == offline("plan", arcs, "--success", 0.5)


@pytest.mark.parametrize("rows, message, flag, clean", [
    ("x;y;1;1,500", ":2: column weight", ["--decimal-mark", "comma"], "x;y;1;1,5"),
    ("x;y;1;1\ny;x;1;2", ":3: column weight", ["--duplicates", "mean"], "x;y;1;1,5"),
    ("x;y;1;1\nz;X;1;2", ":3: column b", ["--similar-ids", "same"], "x;y;1;1\nz;x;1;2"),
    ("x;y;1;1\nz;X;1;2", ":3: column b", ["--similar-ids", "distinct"], "x;y;1;1\nz;X;1;2")])
def test_an_ambiguity_is_placed_and_a_flag_settles_it(offline, rows, message, flag, clean):
    offline.write("in.csv", f"a;b;p;w\n{rows}\n")
    said = offline.spawn("plan", "in.csv").communicate()[1]
    assert f"in.csv{message}" in said and flag[0] in said
    expected = offline.run("plan", "-", stdin=f"a;b;p;w\n{clean}\n")[0]
    assert offline.run("plan", "in.csv", *flag) == (expected, "")


def test_similar_ids_take_the_spelling_of_the_list_or_the_pool(cli):
    create = ["pool", "create", "p", cli.write("pairs.csv", "a,b,p\nann,BO,1\n"),
              "--people", cli.write("people.csv", "id\nAnn\nBo\n")]
    assert cli.error(*create).count("give --similar-ids same") == 2
    cli(*create, "--similar-ids", "same")
    assert cli("round", "start", "p")["probes"][0]["participants"] == ["Ann", "Bo"]
    cli.write("out.csv", "a,b,outcome\nbo,ANN,yes\n")
    assert cli("report", "p", "--file", "out.csv", "--similar-ids", "same")["match_count"] == 1
