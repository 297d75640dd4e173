"""A remembered result lasts exactly as long as the files behind it."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from reportgen.cache import cached, depends_on, one_run
from reportgen.errors import InputError
from reportgen.resources import PACKAGE, SHIPPED_NATIONAL, SHIPPED_PROVINCES, SHIPPED_TEMPLATES
from reportgen.sheets.files import is_file, read_text


@pytest.fixture
def calls():
    return []


@pytest.fixture
def text_of(calls):
    @cached(keep=2)
    def text_of(path):
        calls.append(path.name)
        return read_text(path)

    return text_of


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a").write_text("1")
    return tmp_path / "a"


def test_a_file_is_read_again_only_when_its_content_changes(file, text_of, calls):
    assert [text_of(file), text_of(file)] == ["1", "1"]
    file.write_text("1")
    assert text_of(file) == "1"
    assert calls == ["a"]
    before = file.stat()
    file.write_text("2")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert text_of(file) == "2"


def test_a_caller_depends_on_what_it_was_told_from_memory(file, text_of):
    twice = cached(lambda: 2 * text_of(file))
    text_of(file)
    assert twice() == "11"
    file.write_text("2")
    assert twice() == "22"


def test_a_file_that_was_missing_is_noticed_when_it_comes(tmp_path, text_of):
    path = tmp_path / "later" / "a"
    found = cached(lambda: is_file(path))

    @cached
    def text_or_none():
        with suppress(InputError):
            return text_of(path)

    assert (found(), text_or_none()) == (False, None)
    path.parent.mkdir()
    path.write_text("1")
    assert (found(), text_or_none()) == (True, "1")


def test_a_listed_folder_is_watched(file):
    @cached
    def names():
        depends_on(file.parent)
        return sorted(path.name for path in file.parent.iterdir())

    assert names() == ["a"]
    file.with_name("b").touch()
    assert names() == ["a", "b"]


def test_a_relative_path_follows_the_working_folder(tmp_path, monkeypatch, text_of):
    for name in ("x", "y"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "a").write_text(name)
        monkeypatch.chdir(tmp_path / name)
        assert text_of(Path("a")) == name


def test_a_run_sees_one_state_of_the_files_and_a_new_run_the_next(file, text_of):
    with one_run():
        assert text_of(file) == "1"
        file.write_text("2")
        assert text_of(file) == "1"
        with one_run():
            assert text_of(file) == "2"


def test_the_result_unused_for_longest_is_dropped(tmp_path, text_of, calls):
    for name in "abc":
        (tmp_path / name).touch()
    for name in "abacab":
        text_of(tmp_path / name)
    assert calls == list("abcb")


def test_trade_follows_a_change_to_the_shipped_national_table_within_one_process(tmp_path):
    for folder in (PACKAGE, SHIPPED_NATIONAL, SHIPPED_PROVINCES, SHIPPED_TEMPLATES):
        shutil.copytree(folder, tmp_path / folder.name)
    script = """
import pandas as pd, reportgen
def exported():
    return reportgen.trade().flows.xs("abroad", level="destination").sum()
before, file = exported(), "national/iran-1395/table.csv"
table = pd.read_csv(file, index_col=0)
moved = table.at["A01", "household"] / 2
table.loc["A01", ["household", "exports"]] += [-moved, moved]
table.to_csv(file)
print(exported() / before)
"""
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert float(done.stdout) > 1.01
