"""Known trade, from the accounts' cells to the core's terms and back."""

from dataclasses import replace

import numpy as np
import pytest
from core.economies import SMALL_NATION, SMALL_REGION, close
from support import add_province, write

import reportgen
from reportgen.analysis.known_trade import GivenTrade, ignored_by
from reportgen.core.auto import auto
from reportgen.core.tables import Settings
from reportgen.errors import InputError
from reportgen.inputs.province.known_trade import COLUMNS, LineTrade, read_known_trade
from reportgen.sheets.records import read_records

HEADER = "sector,output,known_exports,known_imports,local_share\n"
# Goods are the first two activities. The region's output, [60, 100, 40], is a tenth of the accounts' figures.
IN_LINE = np.array([[1.0, 1, 0], [0, 0, 1]])


@pytest.fixture
def read(tmp_path):
    def lines(rows):
        path = write(tmp_path / "accounts.csv", HEADER + rows)
        records = read_records(path, ["sector", "output"], COLUMNS, numeric=["output"])
        found = read_known_trade(records)
        return [found.get(record.row) for record in records]

    return lines


def checked(lines, nation=SMALL_NATION):
    given = GivenTrade.of(lines, IN_LINE, SMALL_REGION.output, 2000)
    table = auto(nation, replace(SMALL_REGION, known_trade=given.terms), Settings())
    return table, given.check(nation, table, auto(nation, SMALL_REGION, Settings()))


def test_each_line_has_the_figures_in_its_cells(read):
    rows = "a,50,۲۰,,\nb,50,,0,\nc,0,0,7,\nd,50,,,0.25\ne,50,,,12.5%\nf,50,n/a,,٪۶۰\ng,50,,,\n"
    assert read(rows) == [
        LineTrade(50, exports=20),
        LineTrade(50, imports=0),
        LineTrade(0, exports=0, imports=7),
        LineTrade(50, local_share=0.25),
        LineTrade(50, local_share=0.125),
        LineTrade(50, local_share=0.6),
        None,
    ]


def test_every_impossible_cell_is_named_at_once(read):
    faults = {
        "a,50,51,,": "cell C2: known_exports of a (51) exceeds the line's output (50)",
        "b,50,,-1,": "cell D3: known_imports of b (-1) is negative",
        "c,50,,,60": "cell E4: local_share of c (60) is above 1",
        "d,0,,,0.1": "cell E5: local_share of d (0.1) is above 0, but the line has no output",
        "e,50,5,,0.5": "cell E6: local_share of e (0.5) stands beside known exports or imports",
        "f,50,-,,": "cell C7: a dash for known_exports of f may mean none, or not known",
        "g,50,,much,": 'cell D8 (known_imports of g): "much" is not a number',
        "h,50,10%,,": "Give the amount, not a percentage",
    }
    with pytest.raises(InputError) as caught:
        read("\n".join(faults))
    assert [fault for fault in faults.values() if fault not in str(caught.value)] == []


def test_a_figure_is_scaled_as_its_lines_output_is():
    lines = [None, LineTrade(200, 50, 30), LineTrade(0, imports=8), LineTrade(10, local_share=0.5)]
    terms = GivenTrade.of(lines, np.eye(4), np.array([30.0, 100, 0, 20]), 600).terms
    assert terms.lines.argmax(1).tolist() == [1, 2, 3]
    np.testing.assert_allclose(
        [terms.exports, terms.imports, terms.local_share],
        [[25, np.nan, np.nan], [15, 2, np.nan], [np.nan, np.nan, 0.5]],
    )
    assert GivenTrade.of([None], np.eye(1), np.ones(1), 1) is None


def test_the_summed_table_returns_the_figures(read):
    table, warnings = checked(read("goods,1600,900,500,\nservices,400,,,0.4\n"))
    summed = table.aggregated(IN_LINE)
    close([summed.exports[0], summed.imports[0], summed.self_sufficiency[1]], [90, 50, 0.4], rtol=1e-8)
    assert warnings == []


def test_what_demand_rules_out_is_refused_by_cell_in_the_accounts_unit(read):
    with pytest.raises(InputError) as caught:
        checked(read("goods,1600,1600,0,\nservices,400,100,,\n"))
    (message,) = str(caught.value).splitlines()
    assert "cell D2: known_imports of goods (0) cannot be met" in message
    assert "The nearest table has exports of 1,600, imports of" in message


def test_a_figure_that_strains_demand_is_honoured_with_a_warning(read):
    table, (warning,) = checked(read("goods,1600,900,1800,\nservices,400,,,\n"))
    close(table.imports[:2].sum(), 180, rtol=1e-8)
    assert "cell C2: known_exports of goods (900) is honoured, but" in warning


def test_imports_need_a_national_table_that_has_them_by_product(read):
    nation = replace(SMALL_NATION, unlisted_imports=np.zeros(3))
    assert checked(read("goods,1600,900,,\nservices,400,,,\n"), nation)[1] == []
    with pytest.raises(InputError, match=r"cell E3: local_share of services .* imports by product"):
        checked(read("goods,1600,900,,\nservices,400,,,0.4\n"), nation)


def test_other_methods_say_that_they_ignore_the_figures():
    lines = [None, LineTrade(5, imports=1)]
    assert "flq ignores known_imports" in ignored_by("flq", lines)[0]
    assert ignored_by("auto", lines) == ignored_by("flq", [None]) == []


def test_a_province_gets_its_figures_back_with_narrower_ranges(tmp_path):
    def computed(slug, rows, method="auto"):
        accounts = "sector,activities,output,value_added,output_low,known_exports,known_imports,local_share\n"
        return reportgen.compute(add_province(tmp_path, slug, accounts + rows, method)).sectors

    told_rows = "goods,A..B,40,20,38,15,30,\nservices,C,60,36,,,,70%\n"
    plain_rows = "goods,A..B,40,20,38,,,\nservices,C,60,36,,,,\n"
    told, plain = computed("told", told_rows), computed("plain", plain_rows)
    close(told.loc["goods", ["exports", "imports"]].tolist(), [15, 30], rtol=1e-8)
    close(told["self_sufficiency"]["services"], 0.7, rtol=1e-8)
    close(told["value_added"], plain["value_added"])
    widths = [(each["output_multiplier_upper"] / each["output_multiplier_lower"]) for each in (told, plain)]
    assert (widths[0] < widths[1]).all()
    assert computed("told", told_rows, "flq").equals(computed("plain", plain_rows, "flq"))
