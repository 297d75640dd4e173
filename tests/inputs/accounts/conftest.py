from functools import cache

import pytest

from reportgen.inputs.accounts import importer
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.tables.table import load_national, read_national
from reportgen.resources import SHIPPED_NATIONAL


@cache
def shipped():
    return Vocabulary(load_national("iran-1395"))


@pytest.fixture(autouse=True)
def shipped_table_is_read_once(monkeypatch):
    """Reading it and its names is half the time of a small import."""

    def national(source, **defaults):
        is_shipped = source.table.is_relative_to(SHIPPED_NATIONAL)
        return shipped().national if is_shipped else read_national(source, **defaults)

    def vocabulary(table):
        return shipped() if table is shipped().national else Vocabulary(table)

    monkeypatch.setattr(importer, "read_national", national)
    monkeypatch.setattr(importer, "Vocabulary", vocabulary)
