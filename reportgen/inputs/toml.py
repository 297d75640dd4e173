"""A TOML file, validated against a model, with errors in the user's terms."""

import dataclasses
import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from reportgen.errors import InputError
from reportgen.sheets.files import read_text
from reportgen.sheets.names import did_you_mean, is_lost, latin_digits, listing, normalise, tidy
from reportgen.sheets.years import plain_years

FORMAT = 1
Model = TypeVar("Model", bound=BaseModel)

# Strings and comments are matched first, so that only the syntax between them is mended.
_TOKENS = re.compile(
    r'''("""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*)|[^\x00-\x7f]'''
)
_SYNTAX = {"٫": ".", "،": ",", "\xa0": " "}
_PATH_KEY = re.compile(r"\b(accounts|national|national_domestic|sectors|table|names|file|survey) *= *$")
_FILE_NAME = re.compile(r'\.(csv|tsv|txt|xls[xmb]?|ods|toml)"$', re.IGNORECASE)
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")


def read_toml(path: Path, model: type[Model]) -> Model:
    """The file as the model, or an InputError that names each faulty key."""
    values = read_values(path)
    if lost := [key for key, text in _texts(values) if is_lost(text)]:
        raise InputError(
            f"{path}: {listing(lost)}: the Persian text was lost in saving. Type it again, and save the file "
            'with the encoding UTF-8 (in Notepad, under "Save as").'
        )
    return _validated(values, path, model)


def _validated(values: dict[str, Any], path: Path, model: type[Model]) -> Model:
    """The values as the model, once those that were only typed oddly are mended."""
    version = values.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{path}: format = {version} is newer than this reportgen, which reads format {FORMAT}. "
            "Upgrade reportgen."
        )
    try:
        return model.model_validate(values)
    except ValidationError as error:
        if _respell(values, error.errors()):
            return _validated(values, path, model)
        by_key: dict[tuple[str | int, ...], list[ErrorDetails]] = {}
        for fault in error.errors():
            by_key.setdefault(_key_of(fault, values), []).append(fault)
        # Where a value may take several forms, the form that got furthest tells most.
        deepest = [key for key in by_key if not any(other[: len(key)] == key != other for other in by_key)]
        lines = [f"{path}: {_explain(key, by_key[key], model)}" for key in deepest[:10]]
        raise InputError("\n".join(lines)) from error


def read_values(path: Path) -> dict[str, Any]:
    """The file's keys and values, unchecked. Persian digits may be typed in numbers."""
    text = _TOKENS.sub(_mended, read_text(path))
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
        raise InputError(f"{path} is not valid TOML: {error}. {_syntax_advice(line, str(error))}") from error


def _mended(match: re.Match[str]) -> str:
    """A token as TOML needs it: Latin digits and commas in the syntax, and forward slashes in paths."""
    token = match[1]
    if not token:
        return _SYNTAX.get(match[0]) or latin_digits(tidy(match[0]))
    line = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.start()]
    # In a Windows path, \t and \n are the starts of names and not a tab and a new line.
    is_path = _PATH_KEY.search(line) or _FILE_NAME.search(token)
    if is_path and re.fullmatch(r'"[^"]+"', token) and not re.search(r"\\\\|\\u[0-9a-fA-F]{4}", token):
        return token.replace("\\", "/")
    return token


def _texts(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Every string in the value, after its dotted key."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict):
        for name, each in value.items():
            yield from _texts(each, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        for each in value:
            yield from _texts(each, key)


def _respell(values: Any, faults: list[ErrorDetails]) -> bool:
    """Mends the values that failed only by how they were typed, and says whether there were any."""
    is_changed = False
    for fault in faults:
        *parents, last = _key_of(fault, values) or ("",)
        if isinstance(given := fault["input"], str) and (meant := _meant(given, fault)) is not None:
            holder = reduce(getitem, parents, values)
            if holder[last] == given != meant:
                holder[last], is_changed = meant, True
    return is_changed


def _meant(given: str, fault: ErrorDetails) -> str | float | None:
    """The number in year = "۱۴۰۰", or the choice in grade = "Official". None for anything else."""
    if fault["type"] not in ("int_parsing", "float_parsing", "literal_error"):
        return None
    plain = re.sub("[٫/]|(?<=^0),", ".", plain_years(tidy(given)))
    if re.fullmatch(r"\d{1,18}(\.\d+)?", plain):
        return float(plain) if "." in plain else int(plain)
    choices: list[str] = re.findall(r"'([^']+)'", str(fault.get("ctx", {}).get("expected", "")))
    return next((each for each in choices if normalise(each) == normalise(given)), None)


def quoted(text: str) -> str:
    """Text as a TOML string."""
    return '"' + re.sub(r'["\\\x00-\x1f\x7f]', _escape, text) + '"'


def _escape(match: re.Match[str]) -> str:
    return f"\\{match[0]}" if match[0] in '"\\' else f"\\u{ord(match[0]):04x}"


def _syntax_advice(line: str, problem: str) -> str:
    """How to mend a line that is not TOML, followed by the line."""
    if "\\" in line:
        advice = "Write paths with / instead of \\."
    elif re.search("[“”‘’«»]", line):
        advice = 'Use straight quotation marks (").'
    elif "overwrite" in problem or "twice" in problem:
        advice = "Give each key once."
    else:
        advice = 'Each line is key = value, with text in "quotation marks" and a point in decimals.'
    return f"{advice}\n  {line[:200]}" if line else advice


def _key_of(fault: ErrorDetails, values: Any) -> tuple[str | int, ...]:
    """The fault's place in the file, without the names that pydantic gives to the branches of a union."""
    key: list[str | int] = []
    for part in fault["loc"]:
        is_item = isinstance(values, list) and isinstance(part, int) and part < len(values)
        if is_item or (isinstance(values, dict) and part in values):
            values = values[part]
        elif not (fault["type"] == "missing" and part == fault["loc"][-1]):
            continue
        key.append(part)
    return tuple(key)


def _explain(key: Sequence[str | int], faults: list[ErrorDetails], model: type[BaseModel]) -> str:
    """One sentence on a key's faults: it is unknown, it is missing, or its value should be another."""
    name = "".join(f".{part}" if isinstance(part, str) else f" (item {part + 1})" for part in key)[1:]
    kinds = {fault["type"] for fault in faults}
    if kinds & set(_UNKNOWN_KEY):
        known = _keys_at(model, key[:-1])
        if len(key) > 1 and key[-1] in model.model_fields:
            return f'unknown key "{name}". Move "{key[-1]}" above the first [table] heading.'
        return f'unknown key "{name}".' + (
            did_you_mean(str(key[-1]), known) or f" The keys here are: {listing(known, 40)}."
        )
    if "missing" in kinds:
        return f'the key "{name}" is missing. Add it{", as format = 1" if name == "format" else ""}.'
    specific = [fault for fault in faults if not fault["type"].endswith(("_type", "_parsing"))]
    specific = [fault for fault in specific if fault["type"] != "literal_error"] or specific or faults
    given = faults[0]["input"]
    if specific[0]["type"] == "value_error":
        return f"{name}: {specific[0]['msg'].removeprefix('Value error, ')}".removeprefix(": ")
    expected = dict.fromkeys(
        _expectation(fault) for fault in (faults if isinstance(given, str) else specific)
    )
    choices = re.findall(r"'([^']+)'", " ".join(expected))
    hint = did_you_mean(given, choices) if isinstance(given, str) else ""
    shown = quoted(given) if isinstance(given, str) else str(given)
    return f"{name} = {shown[:80]} should be {', or '.join(expected)}.{hint}"


def _expectation(fault: ErrorDetails) -> str:
    """What pydantic expected, in words that follow "should be"."""
    if fault["type"] == "dataclass_type":
        return 'text in both languages, as { en = "...", fa = "..." }'
    if fault["type"] in ("model_type", "dict_type"):
        return "a table of keys"
    if fault["type"] in ("too_long", "too_short", "string_too_short"):
        return f"of another length ({fault['msg'].lower()})"
    expected = fault["msg"].removeprefix("Input should be ").split(", unable")[0]
    return expected.replace("valid ", "").replace("integer", "whole number")


def _keys_at(model: type[BaseModel], key: Sequence[str | int]) -> list[str]:
    """The keys that the model allows in the table at this key."""
    fields = _fields(model)
    for part in key:
        if part in fields:
            fields = _fields(fields[str(part)])
    return list(fields)


def _fields(annotation: Any) -> dict[str, Any]:
    """The fields of a model or dataclass with their types, or those of every member of a union."""
    if inner := get_args(annotation):
        return {name: kind for each in inner for name, kind in _fields(each).items()}
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {name: field.annotation for name, field in annotation.model_fields.items()}
    if dataclasses.is_dataclass(annotation):
        return {field.name: field.type for field in dataclasses.fields(annotation)}
    return {}
