"""The commented province.toml that `init` and `import` write."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.errors import InputError
from reportgen.inputs.province.config import CONFIG_FILE
from reportgen.inputs.tables.config import shipped_tables
from reportgen.inputs.toml import quoted, read_values
from reportgen.sheets.files import read_text
from reportgen.sheets.text import Text


@dataclass(frozen=True)
class NewConfig:
    """The settings that a new province.toml is written with."""

    name: Text
    year: int
    national: str  # as given on the command line
    accounts: str
    unit: str
    grade: str | None = None
    output_from_value_added: bool = False
    check_units: bool = True
    survey: str | None = None  # the file of its own supply and use tables


def config_bytes(config: NewConfig, folder: Path) -> bytes:
    """The province.toml for a folder, with any study that its present one describes."""
    grade = f"grade = {quoted(config.grade)}" if config.grade else '# grade = "official"'
    derived = (
        "\n# Output was derived from value added at national ratios. Reports say so.\n"
        "output_from_value_added = true\n"
    )
    survey = (
        '\n# The province\'s own supply and use tables. To report on them, write method = "survey" above.\n'
        "# جدول‌های عرضه و مصرف استان. برای گزارش بر پایه آن‌ها، روش را به survey تغییر دهید\n"
        f"survey = {quoted(config.survey or '')}\n"
    )
    unchecked = "check_units = false\n"
    return f"""\
# A line that starts with # is a comment.
format = 1
name = {{ en = {quoted(config.name.en)}, fa = {quoted(config.name.fa)} }}

# The accounts, their year, and their unit (such as "billion rials" or "million tomans").
# فایل حساب‌ها، سال و واحد آن
accounts = {quoted(config.accounts)}
year = {config.year}
unit = {quoted(config.unit)}
{"" if config.check_units else unchecked}{derived if config.output_from_value_added else ""}
# The national table: a shipped one's name, or a path from this folder.
# جدول ملی: نام یکی از جدول‌های همراه برنامه، یا مسیر فایل
national = {quoted(_national_setting(folder, config.national))}

# How good the accounts are (official, reconstructed or indicative) and their source. Reports print both.
# درجه اعتبار و منبع حساب‌ها، که در گزارش می‌آید
{grade}
# source = {{ en = "Regional accounts", fa = "حساب‌های منطقه‌ای" }}

# The method of estimation. "auto" is the most accurate; "flq", "cb" and others are the textbooks'.
# روش برآورد
method = "auto"
{survey if config.survey else ""}
# To report by broader sectors than the accounts' lines, name a grouping file.
# برای گزارش در سطح بخش‌های کلی‌تر، نام فایل گروه‌بندی را بنویسید
# sectors = "my-sectors.csv"
{_kept_study(folder)}""".encode()


def is_generated(folder: Path) -> bool:
    """Whether the province holds only the coarse accounts that it shipped with, which are no one's work."""
    return _present_values(folder).get("generated") is True


def _present_values(folder: Path) -> dict[str, Any]:
    with suppress(InputError):
        return read_values(folder / CONFIG_FILE)
    return {}


def _kept_study(folder: Path) -> str:
    """What the config in place says of a study with accounts of its own, which new accounts do not change."""
    values = _present_values(folder)
    has_own_accounts = isinstance(values.get("study"), dict) and "accounts" in values["study"]
    if not is_generated(folder) and not has_own_accounts:
        return ""
    keys = [f"study_in = {quoted(str(values['study_in']))}\n"] if "study_in" in values else []
    if isinstance(partners := values.get("trade_with"), list):
        keys.append(f"trade_with = [{', '.join(quoted(str(each)) for each in partners)}]\n")
    tables = re.split(r'(?m)^(?=\[+[\w."-]+\])', read_text(folder / CONFIG_FILE))
    study = [table for table in tables if re.match(r"\[+study\b", table)]
    return "".join(["\n", *keys, "\n" if keys else "", *study]) if keys or study else ""


def _national_setting(folder: Path, national: str) -> str:
    """The value of `national`: a shipped table's name, or the table's path from the folder."""
    if national.lower() in shipped_tables() and not Path(national).exists():
        return national.lower()
    path = Path(national).resolve()
    try:
        relative = Path(os.path.relpath(path, folder.resolve()))
    except ValueError:  # on another drive
        return path.as_posix()
    # A table within the project moves with it; one far away does not.
    return (relative if relative.parts.count("..") <= 2 else path).as_posix()
