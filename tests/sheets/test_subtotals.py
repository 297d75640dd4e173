import random

import numpy as np
import pytest

from reportgen.sheets.subtotals import agree, closest_sums, find_outline, find_sum, rounding_of, says_of_which


def test_totals_before_and_after_their_parts():
    outline = find_outline([[1234, 871], [1001, 654], [233, 217], [407, 93], [1641, 964]])
    assert outline.sums == {0: (1, 2), 4: (0, 3)}
    assert (outline.leaves, outline.tops, outline.leaves_of(4)) == ([1, 2, 3], [4], [1, 2, 3])


def test_round_figures_that_add_up_are_only_doubtful():
    outline = find_outline([100, 200, 300, 50])
    assert (outline.sums, outline.doubtful) == ({}, {2: (0, 1)})


@pytest.mark.parametrize(("total", "leaves"), [(350, [0, 1, 3]), (650, [0, 1, 2, 3])])
def test_a_labelled_total_settles_a_doubt(total, leaves):
    outline = find_outline([100, 200, 300, 50, total], totals=[4])
    assert (outline.leaves, outline.unconfirmed) == (leaves, ())


def test_a_labelled_total_that_does_not_add_up():
    assert find_outline([300, 250, 750], totals=[2]).unconfirmed == (2,)


def test_a_total_among_its_parts():
    assert find_outline([31, 100, 69], totals=[1]).sums == {1: (0, 2)}


def test_of_which_lines():
    values = [[517, 433], [211, 107], [389, 271], [906, 704]]
    assert find_outline(values, totals=[3], of_which=[1]).within == {1: 0}
    assert find_outline(values, totals=[3]).within == {1: 0}
    assert find_outline([[5, 4], [2, 9]], of_which=[1]).unconfirmed == (1,)
    assert says_of_which("Of which: wages") and says_of_which("از آن: نفت") and not says_of_which("Offices")


def test_rounding_and_missing_figures():
    assert find_outline([[10.4, np.nan], [20.3, 5], [30.8, 9]], totals=[2]).sums == {2: (0, 1)}
    assert (rounding_of([1, 2.25, np.nan]), agree([1, 1], [2, 0], 1)) == (0.005, False)


@pytest.mark.parametrize("seed", range(40))
def test_any_tree_is_recovered(seed):
    rng = random.Random(seed)

    def tree(depth):
        if depth == 0 or rng.random() < 0.25:
            line = np.array([rng.uniform(1e3, 1e5) for _ in range(3)])
            return line, [(line, True)]
        parts = [tree(depth - 1) for _ in range(rng.randint(2, 4))]
        total, lines = sum(part[0] for part in parts), [line for part in parts for line in part[1]]
        return total, [(total, False), *lines] if seed % 2 else [*lines, (total, False)]

    lines = tree(4)[1]
    outline = find_outline(np.round([line for line, _ in lines]))
    assert outline.leaves == [i for i, (_, is_leaf) in enumerate(lines) if is_leaf]


def test_a_sum_of_scattered_and_subtracted_parts():
    parts = [[517, 433], [211, 107], [0, 0], [389, 271]]
    assert find_sum([906, 704], parts, 1) == [1, 0, 0, 1]
    assert find_sum([306, np.nan], parts, 1, signs=(0, 1, -1)) == [1, -1, 0, 0]
    assert find_sum([306, 326], parts, 1) is find_sum([1, 2], [], 1) is None


def test_a_sum_among_more_parts_than_can_be_searched():
    rng = np.random.default_rng(0)
    parts, signs = rng.uniform(1e3, 1e5, (60, 80)), rng.integers(0, 2, 60)
    assert find_sum((signs @ parts).round(), parts.round(), 30) == signs.tolist()


def test_the_first_options_stay_among_the_closest_sums():
    picks, gaps = closest_sums(np.array([7.0]), [np.array([[1.0], [5]]), np.array([[0.0], [2]])])
    assert (picks[0].tolist(), gaps[0, 0], picks[np.abs(gaps).argmin()].tolist()) == ([0, 0], 6, [1, 1])
