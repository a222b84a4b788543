import csv
import datetime
import io
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from support import command, sir

import epigui
from epigui.cli import main
from epigui.errors import InputError
from epigui.files.exports.latex import latex_document
from epigui.files.exports.sheets import Sheet, delimited, write_sheets
from epigui.language import Text
from epigui.model.model import Symbol

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1.toml"
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1"]


def read_csv(path):
    return list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"))))


def test_text_stays_text_in_a_workbook(tmp_path):
    texts = [*FORMULAS, "#N/A", "β"]
    write_sheets([Sheet("a/b: [c]?" * 9, texts, [texts]), Sheet("", ["bell\x07"], [])], tmp_path / "t.xlsx")
    first, second = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert [[(cell.value, cell.data_type) for cell in row] for row in first] == [[(each, "s") for each in texts]] * 2
    assert second["A1"].value == "bell "


def test_text_stays_text_in_csv(tmp_path):
    write_sheets(
        [Sheet("", FORMULAS, [FORMULAS, ["a;=1+1", "-0.5", "[-1, -2]", 'a,"b"', "β", ""]])], tmp_path / "t.csv"
    )
    headers, row, other = read_csv(tmp_path / "t.csv")
    assert headers == row and [each.replace("'", "") for each in row] == FORMULAS
    assert all(each.startswith("'") for each in row)
    assert other == ["a;'=1+1", "-0.5", "[-1, -2]", 'a,"b"', "β", ""]


def test_numbers_keep_their_digits(tmp_path):
    day = datetime.date(2020, 3, 1)
    sheet = Sheet("n", list("abcdefg"), [[np.float64(1 / 3), -2.5e-300, np.int64(7), math.nan, None, -math.inf, day]])
    assert delimited(sheet, "\t", ",").splitlines()[1] == "0,3333333333333333\t-2,5e-300\t7\t\t\t'-inf\t2020-03-01"
    write_sheets([sheet], tmp_path / "n.xlsx")
    values = list(openpyxl.load_workbook(tmp_path / "n.xlsx").active.values)[1]
    assert values == (1 / 3, -2.5e-300, 7, None, None, "-inf", datetime.datetime(2020, 3, 1))


def test_a_table_too_large_for_xlsx_leaves_the_old_file(tmp_path):
    (path := tmp_path / "t.xlsx").write_text("old")
    with pytest.raises(InputError, match="Save it as CSV"):
        write_sheets([Sheet("", ["x"], [[0.0]] * 2**20)], path)
    assert path.read_text() == "old"


def test_the_verb_writes_the_run(tmp_path, capsys):
    path = tmp_path / "run.csv"
    reply = command(capsys, "export", SAMPLE, path, "--points", 11, "--set", "mu=0.02", "--end", 50)
    assert reply == {"file": str(path), "warnings": []}
    headers, *rows = read_csv(path)
    columns = dict(zip(headers, np.array(rows, float).T, strict=True))
    run = epigui.simulate(epigui.load(SAMPLE).with_parameters(mu=0.02).with_end(50), 11)
    assert list(columns["Time (days)"]) == list(range(0, 51, 5)) and list(columns["I"]) == list(run["I"])
    assert list(columns["healthy"]) == list(run["S + R"])
    assert list(columns["contact(t)"][2:5]) == [1, 0.75, 0.5]
    assert columns["cases, in total"][-1] == pytest.approx(run.totals["cases"])
    assert columns["Doses, in total"][-1] == pytest.approx(run.doses)


def test_a_workbook_records_the_settings(tmp_path, capsys):
    command(capsys, "export", SAMPLE, tmp_path / "run.XLSX", "--points", 3)
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "run.XLSX").read_bytes()))
    assert book.sheetnames == ["Time series", "Summary", "Parameters", "Initial state", "Strategies"]
    assert ("gamma", None, 0.2, None, "1/5") in book["Parameters"].values
    assert [row[1] for row in book["Strategies"].values][1:] == ["Births → R", "S → R", "S → R", "β ← β/2"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["x.png"], ".csv, .xlsx, .tex, .py"), (["x.csv", "--points", "1"], "points"), (["no/x.py"], "was not saved")],
)
def test_the_verb_refuses(tmp_path, capsys, arguments, message):
    assert main(["export", "sir", str(tmp_path / arguments[0]), *arguments[1:]]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_latex_has_the_equations_and_escapes_text():
    text, scenario = Text.of(r"\input{x} 5% & $"), sir()
    model = replace(scenario.model, symbols={"beta": Symbol(text, text)})
    document = latex_document(replace(scenario, model=model, title=text))
    assert r"\beta" in document.split(r"\begin{align*}")[1].split(r"\end{align*}")[0]
    assert r"$\gamma$ & $1$" in document and r"$S(0)$ & $0.99$" in document
    assert r"\input" not in document and document.count(r"\textbackslash{}input\{x\} 5\% \& \$") == 3
