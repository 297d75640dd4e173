"""The 31 shipped folders: current, true to the official totals, and adding up to the nation."""

import json
import shutil
from functools import cache

import make_provinces
import numpy as np
import pytest
from pytest import approx
from release.observe import RELEASES, SAVED, SLUGS
from support import edit, read_rows

from reportgen.analysis.estimate import estimate
from reportgen.inputs.grouping import SectorIndex
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.statistics import SECTORS
from reportgen.resources import SHIPPED_PROVINCES


@cache
def country():
    return {
        one.slug: estimate(load_province(SHIPPED_PROVINCES / one.slug, with_printed=False))
        for one in PROVINCES
    }


def test_the_folders_are_current():
    assert (
        list(
            make_provinces.stale(
                make_provinces.weights_file() | make_provinces.province_files(SHIPPED_PROVINCES)
            )
        )
        == []
    ), "run scripts/make_provinces.py"


def test_a_folder_that_is_no_longer_generated_is_left_alone(tmp_path):
    parent = shutil.copytree(SHIPPED_PROVINCES, tmp_path / "provinces")
    edit(parent / "qom/province.toml", "generated = true\n", "")
    shutil.rmtree(parent / "fars")
    assert {path.parent.name for path in make_provinces.stale(make_provinces.province_files(parent))} == {
        "fars"
    }


def test_provinces_add_up_to_the_nation_in_every_activity():
    national = country()["qom"].province.national
    made = sum(run.detail.output for run in country().values()) / national.output
    is_oil = np.array([activity.id == "A05" for activity in national.activities])
    assert made[~is_oil] == approx(1, abs=0.003) and made.max() < 1 + 1e-5
    assert made[is_oil] == approx(0.917, abs=0.002)  # the rest is offshore
    assert min(run.detail.output.min() for run in country().values()) >= 0


@pytest.mark.parametrize("sector", SECTORS)
def test_each_province_has_its_official_share_of_value_added(sector):
    national = country()["qom"].province.national
    within = np.isin(national.sections, list(SECTORS[sector]))
    for run in country().values():
        share = run.detail.value_added @ within / (national.value_added @ within)
        assert share == approx(
            run.province.profile.sector_shares[sector], rel=0.02 if sector == "mining" else 1e-4
        )


def test_oil_is_where_the_statistics_put_it():
    oil = {slug: run.detail.output[4] / run.province.national.output[4] for slug, run in country().items()}
    assert [oil[slug] for slug in ("kerman", "yazd", "east-azerbaijan", "kurdistan", "isfahan")] == [0] * 5
    assert oil["khuzestan"] == approx((0.5078 - 0.1 * 0.0019) / 0.9, rel=0.01)


def share_of_economy(slug, activities):
    run = country()[slug]
    chosen = np.isin([one.id for one in run.province.national.activities], activities.split())
    return run.detail.value_added @ chosen / run.detail.value_added.sum()


def test_sizes_and_shares_agree_with_the_official_figures():
    gaps = [run.share_of_nation / run.province.profile.gdp_share - 1 for run in country().values()]
    assert np.median(np.abs(gaps)) < 0.02 and np.abs(gaps).max() < 0.21
    assert 0.68 < share_of_economy("khuzestan", "A05") < 0.76
    assert share_of_economy("kerman", "A06 A07 A08") > 0.3
    assert len({id(run.province.national) for run in country().values()}) == 1


def test_industries_are_where_their_plants_are():
    refiners = {slug for slug in country() if share_of_economy(slug, "A23") > 0}
    assert refiners == {
        *("east-azerbaijan", "fars", "hormozgan", "isfahan", "kermanshah", "khuzestan", "markazi", "tehran")
    }
    assert share_of_economy("hormozgan", "A23") > 0.15 and share_of_economy("markazi", "A23") > 0.15
    assert share_of_economy("isfahan", "A30 A31 A32") > 0.05
    for slug, name in [
        ("hormozgan", "Oil refining"),
        ("isfahan", "Basic metals"),
        ("tehran", "Motor vehicles"),
    ]:
        line = next(line for line in country()[slug].province.lines if line.sector.name.en == name)
        assert line.basis == "plants" and line.output_high > 1.19 * line.output
    qom = country()["qom"].detail
    assert qom.flows[4].sum() < 0.02 * qom.flows.sum()  # natural gas, for its chemicals and networks


def test_every_released_id_and_name_still_finds_its_sector():
    seen = json.loads((RELEASES["0.2.0"] / "seen.json").read_text(encoding="utf-8"))
    for slug, released in seen["sectors"].items():
        index = SectorIndex(country()[slug].sectors)
        for id, (english, persian, activities) in released.items():
            assert index.find(id) == index.find(english) == index.find(persian) == id
            assert set(index.sectors[id].activities) <= set(activities.split())


@pytest.mark.parametrize("slug", SLUGS)
def test_studied_provinces_keep_their_studys_accounts(slug):
    assert read_rows(SHIPPED_PROVINCES / slug / "study-accounts.csv") == read_rows(
        SAVED / "provinces" / slug / "accounts.csv"
    )


def test_every_province_has_its_own_number_of_workers():
    for run in country().values():
        assert run.counts["employment"].sum() == approx(run.province.profile.workers)
    assert country()["qom"].counts["employment"].sum() == approx(392_000)


def test_new_building_gives_much_the_same_work_everywhere():
    rates = []
    for run in country().values():
        building = next(place for place, one in enumerate(run.sectors) if "A46" in one.activities)
        rates += [
            [
                run.rates["employment"][building],
                run.counts["employment"][building] / run.table.output[building],
            ]
        ]
    assert (np.max(rates, axis=0) / np.min(rates, axis=0)).max() < 3.5
