"""A new province folder: a commented config, and a workbook to fill in."""

import io
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import xlsxwriter

from reportgen.errors import InputError
from reportgen.inputs.accounts.match.regions import name_region, nearest_province
from reportgen.inputs.accounts.write.config_text import NewConfig, config_bytes
from reportgen.inputs.grouping import load_grouping, write_activities
from reportgen.inputs.iran import match_province
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.province.config import CONFIG_FILE
from reportgen.inputs.province.locate import WORKBOOK
from reportgen.inputs.tables.table import load_national
from reportgen.inputs.units import parse_unit, unit_name
from reportgen.sheets.names import tidy
from reportgen.sheets.text import Text

_LABELS = {"sector": 8, "name_en": 42, "name_fa": 42, "activities": 14}  # with their widths
_TO_FILL = {
    "output": Text(
        "Required. The province's gross output, in the unit and year of province.toml; 0 where it has none.",
        "الزامی. ستانده استان، به واحد و سالی که در فایل تنظیمات آمده است. "
        "برای فعالیتی که در استان نیست صفر بنویسید.",
    ),
    "national_output": Text(
        "The nation's output in the same year and unit. Give it if the year is not the national table's.",
        "ستانده کشور در همان سال و به همان واحد. اگر سال حساب‌ها با سال جدول ملی یکی نیست، آن را پر کنید.",
    ),
    "value_added": Text(
        "Gross value added, on every line or on none. It improves the estimate.",
        "ارزش افزوده ناخالص؛ برای همه سطرها یا هیچ‌کدام. برآورد را دقیق‌تر می‌کند.",
    ),
    "employment": Text(
        "People employed, on every line or on none. It gives employment multipliers.",
        "تعداد شاغلان؛ برای همه سطرها یا هیچ‌کدام. ضرایب فزاینده اشتغال از آن به دست می‌آید.",
    ),
    "output_low": Text(
        "The least that an uncertain output could be.", "کران پایین ستانده، اگر رقم آن قطعی نیست."
    ),
    "output_high": Text("The most that it could be.", "کران بالای ستانده."),
    "note_en": Text(
        "A caveat in English, printed as a footnote.", "توضیح انگلیسی، که در پانویس گزارش می‌آید."
    ),
    "note_fa": Text("The same in Persian.", "همان توضیح به فارسی."),
    "known_exports": Text(
        "Where known: the line's sales to everywhere outside the province, other provinces included.",
        "در صورت وجود آمار: فروش این فعالیت به بیرون از استان، شامل سایر استان‌ها و خارج از کشور.",
    ),
    "known_imports": Text(
        "Where known: the province's purchases of the line's products from everywhere outside it.",
        "در صورت وجود آمار: خرید محصولات این فعالیت از بیرون استان، شامل سایر استان‌ها و خارج از کشور.",
    ),
    "local_share": Text(
        "In place of those two: the share of the province's use that it supplies itself, from 0 to 1.",
        "به جای دو ستون پیشین: سهمی از مصرف استان که در خود استان تولید می‌شود، از صفر تا یک.",
    ),
    "national_value_added": Text(
        "The nation's value added in the same year and unit. With it, reports quote your own shares.",
        "ارزش افزوده کشور در همان سال و به همان واحد. با این ستون، سهم‌های گزارش همان سهم‌های حساب‌های شماست.",
    ),
}
_ACTIVITIES = Text(
    "The national activities that a line covers. To join lines, keep one and list them all, as A01..A04 A07.",
    "فعالیت‌های جدول ملی که هر سطر در بر می‌گیرد. "
    "برای ادغام چند سطر، یکی را نگه دارید و کد همه را در آن بنویسید.",
)


def start_province(
    name: str,
    *,
    out: Path,
    national: str,
    sectors: str | None = None,
    year: int | None = None,
    unit: str | None = None,
    name_fa: str | None = None,
) -> dict[Path, bytes]:
    """The files of a new province's folder: its config, and a workbook to fill in."""
    table = load_national(national, year=year, unit=parse_unit(unit) if unit else None)
    in_iran = table.country == "iran"
    if any(mark in name for mark in ("/", "\\", "..")):
        raise InputError(f'"{name}" is a path. Give the province\'s name, and its parent folder with --out.')
    if in_iran and not name_fa and not match_province(name) and (near := nearest_province(name, cutoff=0.8)):
        raise InputError(
            f'"{name}" is not a known province. Did you mean "{near}"? To keep the name, add --name-fa.'
        )
    slug, names = name_region(name, in_iran)
    lines = load_grouping(sectors, Path(), table) if sectors else table.activities
    names = Text(names.en, tidy(name_fa or names.fa))
    config = NewConfig(names, year or table.year, national, WORKBOOK, unit or unit_name(table.unit).en)
    folder = out / slug
    return {folder / WORKBOOK: _workbook(lines, table), folder / CONFIG_FILE: config_bytes(config, folder)}


def _workbook(sectors: Sequence[Sector], national: NationalTable) -> bytes:
    """The workbook to fill in: a row for each sector, and a sheet that explains the columns."""
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})  # so that Excel turns no id into a date
        required = book.add_format({"bg_color": "#FFF6D6", "border": 1, "border_color": "#D9D9D9"})
        sheet = book.add_worksheet("accounts")
        sheet.write_row(0, 0, [*_LABELS, *_TO_FILL], bold)
        for column, width in enumerate(_LABELS.values()):
            sheet.set_column(column, column, width, text)
        sheet.set_column(len(_LABELS), len(_LABELS) + len(_TO_FILL) - 1, 16)
        sheet.freeze_panes(1, 1)
        for row, sector in enumerate(sectors, 1):
            activities = write_activities(sector.activities, national)
            sheet.write_row(row, 0, [sector.id, sector.name.en, sector.name.fa, activities], text)
            sheet.write_blank(row, len(_LABELS), None, required)

        guide = book.add_worksheet("guide")
        guide.set_column(0, 0, 18, book.add_format({"bold": True, "valign": "top"}))
        guide.set_column(1, 1, 60, book.add_format({"text_wrap": True, "valign": "top"}))
        guide.set_column(2, 2, 60, book.add_format({"text_wrap": True, "valign": "top", "reading_order": 2}))
        for row, (heading, advice) in enumerate({"activities": _ACTIVITIES, **_TO_FILL}.items()):
            guide.write_row(row, 0, [heading, advice.en, advice.fa])
    return content.getvalue()
