"""A known table in disguise gives the same result or a refusal, never another result."""

import random

import numpy as np
import pytest
from builders import transposed
from national_tables import load

from reportgen.errors import InputError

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


def is_read(folder, rows, known, slack=0.0):
    try:
        table = load(folder, rows)
    except InputError:
        return False
    assert table.final_columns == tuple(USES)
    for name, expected in known.items():
        np.testing.assert_allclose(getattr(table, name), expected, atol=slack, err_msg=name)
    return True


def test_disguised_tables(tmp_path):
    read = 0
    for seed in SEEDS:
        known, taxes = economy(np.random.default_rng(seed))
        read += is_read(tmp_path, disguised(known, taxes, seed), known)
    assert read > 0.9 * len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_a_wrong_flow_is_refused_in_any_disguise(tmp_path, seed):
    known, taxes = economy(np.random.default_rng(seed))
    known["flows"][0, 1] += known["output"].max() // 5
    with pytest.raises(InputError):
        load(tmp_path, disguised(known, taxes, seed))
