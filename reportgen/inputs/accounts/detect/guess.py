"""The complete layout of a file's tables: the user's keys as they stand, and a guess for each other."""

from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.accounts.detect import roles
from reportgen.inputs.accounts.detect.blocks import Block, BlockFinder
from reportgen.inputs.accounts.detect.doubts import add_doubts
from reportgen.inputs.accounts.detect.facts import stated_by_labels, stated_by_titles, titled_activity
from reportgen.inputs.accounts.detect.roles import Kinds
from reportgen.inputs.accounts.labels import says_isic
from reportgen.inputs.accounts.layout import (
    ROLES,
    FigureFacts,
    LabelLine,
    LaidOut,
    Stated,
    TableKeys,
    labels_along,
    parse_span,
)
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.sheets.addresses import column_number, column_spans, row_spans
from reportgen.sheets.header import Header, filled_rows
from reportgen.sheets.reader import Sheet


def lay_out(sheet: Sheet, given: TableKeys, vocabulary: Vocabulary, is_one_of_several: bool) -> list[LaidOut]:
    """The tables of a sheet, or the one at the rows given. Every key that is given is kept."""
    blocks = _as_given(BlockFinder(sheet, vocabulary.knows).find(), sheet, given)
    # Tables with the same lines are a stack, and not the sections of one table.
    is_stacked = len(blocks) > 1 and _side_labels(blocks[0]) == _side_labels(blocks[-1])
    is_named = is_one_of_several and not vocabulary.knows(sheet.name)  # after a place, perhaps
    kinds: dict[Header, Kinds] = {}
    tables: list[LaidOut] = []
    for block in blocks:
        if block.header not in kinds:
            kinds[block.header] = roles.guess_kinds(block, given, vocabulary)
        titled = stated_by_titles(block, is_named, is_stacked)
        table = LaidOut(sheet, _complete(block, given, kinds[block.header], titled, vocabulary))
        add_doubts(table, block, given, kinds[block.header], vocabulary)
        if tables and tables[-1].keys == table.keys.model_copy(update={"rows": tables[-1].keys.rows}):
            rows = ", ".join(row_spans(tables.pop().rows + block.rows))  # a group's heading parted them
            table = replace(table, keys=table.keys.model_copy(update={"rows": rows}))
        tables.append(table)
    return tables


def _side_labels(block: Block) -> list[str]:
    return [block.sheet.text(row, column) for row in block.rows for column in block.label_columns]


def _as_given(blocks: list[Block], sheet: Sheet, given: TableKeys) -> list[Block]:
    """The blocks with the user's rows, columns and labels in place of those that were found."""
    label_rows = {line - 1 for line in given.roles if isinstance(line, int)}
    label_columns = {column_number(line) for line in given.roles if isinstance(line, str)}
    if max(label_rows, default=0) >= len(sheet.rows) or max(label_columns, default=0) >= sheet.width:
        raise InputError(f"{sheet.where()}: the layout names a row or column of labels beyond its cells.")
    if given.rows:
        rows = set(parse_span(given.rows, "rows", sheet)).intersection(filled_rows(sheet))
        nearest = max(blocks, key=lambda each: len(rows.intersection(each.rows)), default=None)
        blocks = [nearest or Block(Header(sheet, ()), [], [])]
        blocks[0].rows = blocks[0].body = sorted(rows)
    for block in blocks:
        columns = parse_span(given.columns, "columns", sheet) if given.columns else block.value_columns
        block.value_columns = sorted(set(columns) - label_columns)
        block.label_columns = sorted({*block.label_columns, *label_columns} - set(block.value_columns))
        if label_rows.intersection(block.body):
            block.rows, block.body = (sorted(set(each) - label_rows) for each in (block.rows, block.body))
        block.header = Header(sheet, tuple(sorted({*block.header.rows, *label_rows} - set(block.rows))))
    return [block for block in blocks if block.rows and block.value_columns]


def _complete(
    block: Block, given: TableKeys, kinds: Kinds, titled: Stated, vocabulary: Vocabulary
) -> TableKeys:
    """All the keys of one table. `titled` is what its titles state."""
    labels = {
        line: list(labels_along(line, block.header, block.rows, block.value_columns).values())
        for line, kind in kinds.items()
        if kind in (roles.REGION, roles.FACET, roles.YEAR)
    }
    has_region = bool(given.region or given.regions or "region" in titled)
    stated = stated_by_labels(labels, kinds, vocabulary, has_region)
    stated |= {label: facts.stated for label, facts in given.labels.items()}
    lines: dict[str, list[LabelLine]] = {role: getattr(given, role) or [] for role in ROLES}
    for line in [line for line in kinds if line not in given.roles]:
        role = "headings" if line in labels else kinds[line]
        # Labels that only name places need no list of their meanings.
        texts = [label for label in labels.get(line, ()) if label]
        if texts and given.regions is None and all(stated[label] == {"region": label} for label in texts):
            role = "regions"
        if role in ROLES and getattr(given, role) is None:
            lines[role].append(line)
    headings = [labels[line] for line in lines["headings"] if line in labels]
    meanings = {label: stated[label] for texts in headings for label in texts if label}
    if not (lines["activities"] or lines["codes"] or any("activity" in each for each in meanings.values())):
        titled = titled | {"activity": titled_activity(block, vocabulary.knows)}
    keys_by_line = [[set(meanings.get(label, ())) for label in texts] for texts in headings]
    keys_by_line += [
        [{"region"} if label else set() for label in labels.get(line, ())] for line in lines["regions"]
    ]
    always, otherwise = _title_keys(titled, given, keys_by_line)
    naming_columns = [
        column_number(each) for each in lines["codes"] + lines["activities"] if isinstance(each, str)
    ]
    keys: Stated = lines | always | given.stated
    return TableKeys(
        **keys,
        sheet=block.sheet.name or None,
        rows=", ".join(row_spans(block.rows)),
        columns=", ".join(column_spans(block.value_columns)),
        isic=any(says_isic(block.header.own(each)) for each in naming_columns)
        if given.isic is None
        else given.isic,
        otherwise=FigureFacts(**otherwise),
        labels={label: FigureFacts(**facts) for label, facts in meanings.items()},
    )


def _title_keys(
    titled: Stated, given: TableKeys, keys_by_line: list[list[set[str]]]
) -> tuple[Stated, Stated]:
    """The titles' facts that hold for all the figures, and those that hold where no label says otherwise.

    `keys_by_line` has, for each row or column of labels, the keys that each of its labels states.
    """
    always, otherwise = {}, given.otherwise.stated
    for key in [key for key in titled if key not in otherwise | given.stated]:
        if not any(key in keys for line in keys_by_line for keys in line):
            always[key] = titled[key]
        elif not any(all(key in keys for keys in line) for line in keys_by_line):
            otherwise[key] = titled[key]
    return always, otherwise
