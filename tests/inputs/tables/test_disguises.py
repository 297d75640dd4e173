"""A known table in disguise gives the same result, a warning or a refusal, and never another in silence."""

import random

import numpy as np
import pytest
from builders import transposed
from national_tables import load, notes

from reportgen.errors import InputError
from reportgen.inputs.tables.config import find_national
from reportgen.inputs.tables.explain.draft import write_draft
from reportgen.inputs.tables.table import open_table

USES = {
    "household": ["Households", "HFCE", "مصرف خانوار", "P3_S14"],
    "government": ["Government", "GGFC", "مصرف دولت"],
    "investment": ["Fixed capital formation", "GFCF", "تشکیل سرمایه"],
    "inventory": ["Changes in inventories", "INVNT", "تغییر موجودی"],
}
SEEDS = range(60)


def economy(rng):
    size, top = int(rng.integers(3, 9)), int(rng.choice([40, 900, 90_000]))
    flows = rng.integers(0, top, (size, size)) * (rng.random((size, size)) < 0.8)
    final = rng.integers(1, top * size, (size, 4))
    final[:, 0] += flows.sum(0) + top
    final[:, 3] = rng.integers(-top // 2, top // 2, size)
    exports, imports, taxes = rng.integers(1, top // 3, (3, size))
    output = flows.sum(1) + final.sum(1) + exports - imports
    value_added = output - flows.sum(0) - taxes
    wages = (value_added * rng.uniform(0.2, 0.8, size)).astype(int)
    known = {"flows": flows, "final_demand": final, "exports": exports, "imports": imports, "output": output}
    return known | {"value_added": value_added, "compensation": wages}, taxes


def disguised(known, taxes, seed):
    rng, choose = np.random.default_rng(seed), random.Random(seed)
    flows, final, output, size = known["flows"], known["final_demand"], known["output"], len(taxes)
    paid, value_added, imports = known["compensation"], known["value_added"], known["imports"]

    def part(whole):
        return (whole * rng.uniform(0.1, 0.9, size)).astype(int)

    def some(*groups):
        return [line for group in groups if choose.random() < 0.4 for line in group]

    urban, union, cash, sign = part(final[:, 0]), part(imports), part(paid), choose.choice([1, -1])
    uses = [(choose.choice(labels), final[:, i]) for i, labels in enumerate(USES.values())]
    bought = [("Imports", sign * imports)]
    bought += some([("Imports, union", sign * union), ("Imports, others", sign * (imports - union))])
    as_rows = choose.random() < 0.3
    columns = [
        *some([(choose.choice(["Total", "Z", "جمع واسطه"]), flows.sum(1))]),
        *some([("Urban", urban), ("Rural", final[:, 0] - urban)]),
        *uses[:2],
        *some([("Consumption", final[:, :2].sum(1))]),
        *uses[2:],
        *some([("Gross capital formation", final[:, 2:].sum(1))]),
        ("Exports", known["exports"]),
        *some([("of which: oil", part(known["exports"]))], [("Firms", rng.integers(1, 500, size))]),
        *bought * (not as_rows),
        *some([("Total final use", output - flows.sum(1))], [("Total demand", output + imports)]),
    ]
    rows = [
        *some([("Total", flows.sum(0))]),
        ("Taxes on products", taxes),
        *some([("Costs", output - value_added)]),
        (choose.choice(["Compensation of employees", "D1", "جبران خدمات"]), paid),
        *some([("Wages and salaries", cash)], [("Operating surplus", value_added - paid)]),
        (choose.choice(["Gross value added", "VALU", "ارزش افزوده"]), value_added),
        *some([("Value added at market prices", value_added + taxes)]),
        (choose.choice(["Output", "ستانده"]), output),
        *bought * as_rows,
        *some([("Employment", rng.integers(1, 9000, size))], [("Land", rng.integers(0, 90, size))]),
    ]
    ids = [f"S{n}" for n in range(1, size + 1)]
    grid = [["", *ids, *(label for label, _ in columns)]]
    grid += [
        [id, *row]
        for id, row in zip(ids, np.column_stack([flows, *(v for _, v in columns)]).tolist(), strict=True)
    ]
    grid = transposed(transposed(grid + [[label, *values.tolist()] for label, values in rows]))
    start, is_first = choose.randrange(1, size - 1), choose.random() < 0.5
    for _ in range(2):
        if choose.random() < 0.4:
            cells = list(zip(grid[start], grid[start + 1], strict=True))[1:]
            grid.insert(
                start if is_first else start + 2, ["Group", *("" if a == "" else a + b for a, b in cells)]
            )
        if choose.random() < 0.3:
            grid[1:] = choose.sample(grid[1:], len(grid) - 1)
        grid = transposed(grid)
    if choose.random() < 0.3:
        grid = [[f"TTL_{row[0]}" if row[0] in [*ids, "Group"] else row[0], *row[1:]] for row in grid]
    zero = choose.choice([0, 0, "", "-", "..."])
    grid = [[zero if cell == 0 else cell for cell in row] for row in grid]
    grid = [*some([["Input-output table, 2020"], []]), *grid, *some([[], ["Source: the office, 2023"]])]
    return transposed(transposed(grid)[::-1]) if choose.random() < 0.2 else grid


def is_right(table, known):
    arrays = ((getattr(table, name), expected) for name, expected in known.items())
    return table.final_columns == tuple(USES) and all(np.array_equal(*pair) for pair in arrays)


def is_read(folder, content, known, may_warn=False, with_draft=False):
    try:
        table = load(folder, content)
    except InputError:
        return False
    if not is_right(table, known):
        assert may_warn and notes(table)
        return False
    if with_draft:
        source = find_national("t.xlsx" if isinstance(content, dict) else "t.csv", folder)
        kept = load(folder, content, write_draft(open_table(source).layout, source.keys_file))
        assert is_right(kept, known) and kept.activities == table.activities
    return True


def test_disguised_tables(tmp_path):
    read = 0
    for seed in SEEDS:
        known, taxes = economy(np.random.default_rng(seed))
        read += is_read(tmp_path, disguised(known, taxes, seed), known, with_draft=seed % 4 == 0)
    assert read > 0.9 * len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_wrong_flow_is_refused_in_any_disguise(tmp_path, seed):
    known, taxes = economy(np.random.default_rng(seed))
    known["flows"][0, 1] += known["output"].max() // 5
    with pytest.raises(InputError):
        load(tmp_path, disguised(known, taxes, seed))


# Each line's heading and the group's above it, in English, Persian and Spanish; then the rows' labels.
HEADINGS = [
    "Final consumption/Households|/Government|Fixed capital formation/Private|/Government|"
    "Changes in inventories/|Trade/Exports|/Imports|Import duties|"
    "Compensation of employees|Value added|Output",
    "مصرف نهایی/خصوصی|/دولتی|تشکیل سرمایه ثابت/خصوصی|/دولتی|"
    "تغییر موجودی/|تجارت/صادرات|/واردات|حقوق ورودی واردات|جبران خدمات کارکنان|ارزش افزوده|ستانده",
    "Consumo/Hogares|/Gobierno|Inversión/Privada|/Pública|"
    "Existencias/|Comercio/Exportaciones|/Importaciones|Derechos de importación|"
    "Sueldos|Valor agregado|Producción",
]


def relabelled(known, taxes, seed):
    """Under group headings, some misspelt or foreign, either way round, and on up to three sheets."""
    choose, final = random.Random(seed), known["final_demand"]
    own, foreign = choose.choice(HEADINGS[:2]).split("|"), HEADINGS[2].split("|")

    def label(n):
        text, at = own[n], choose.randrange(len(own[n]) - 1)
        slip = text if "/" in text[at : at + 2] else text[:at] + text[at + 1] + text[at] + text[at + 2 :]
        return choose.choices([text, slip, foreign[n]], [20, 3, 1])[0]

    public = final[:, 2] // 3
    beside = [*final[:, :2].T, final[:, 2] - public, public, final[:, 3], known["exports"], known["imports"]]
    below = [taxes, known["compensation"], known["value_added"], known["output"]]
    ids = [f"S{n}" for n in range(1, len(taxes) + 1)]
    groups, heads = zip(*(label(n).split("/") for n in range(7)), strict=True)
    uses = [["", *groups], ["", *heads], *zip(ids, *(each.tolist() for each in beside), strict=True)]
    flows = [["", *[""] * len(ids)], ["", *ids], *zip(ids, *known["flows"].T.tolist(), strict=True)]
    costs = [[label(n), *values.tolist()] for n, values in enumerate(below, 7)]
    sheets = {"1": flows, "2": [*uses[:2], *choose.sample(uses[2:], len(ids))], "3": [flows[1], *costs]}
    if choose.random() < 0.6:
        sheets["1"] = [[*left, *right[1:]] for left, right in zip(flows, uses, strict=True)]
        del sheets["2"]
    if choose.random() < 0.6:
        sheets["1"] = sheets["1"] + sheets.pop("3")[1:]
    turn = transposed if choose.random() < 0.25 else list
    return {name: turn(rows) for name, rows in sheets.items()}


def test_tables_under_other_labels_and_on_several_sheets(tmp_path):
    read = 0
    for seed in SEEDS[:40]:
        known, taxes = economy(np.random.default_rng(seed))
        sheets = relabelled(known, taxes, seed)
        read += is_read(tmp_path, sheets, known, may_warn=True, with_draft=seed % 4 == 0)
    assert read > 20  # the others have a warning or a refusal
