"""The lines of an MPS file as headings and records, and the fields of a record."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.formats.draft import quoted, unsupported
from exactlp.formats.mps.state import LineCursor, MpsDraft
from exactlp.formats.mps.syntax import (
    HEADINGS,
    HEADINGS_WITH_A_VALUE,
    PADDING_WRITERS,
    UNSUPPORTED,
    fixed_fields,
    padded_fields,
)

Records = Iterator[list[str]]


def read_records(cursor: LineCursor, draft: MpsDraft) -> Records:
    """The fields of each line up to the next heading, which is left in `heading`."""
    lines, fixed = cursor.lines, cursor.fixed
    count = len(lines)
    while (index := cursor.line) < count:
        line = lines[index]
        cursor.line = index + 1
        fields = line.split()
        if not fields or line[0] == "*":
            continue
        if line[0] != " " or len(fields) == 1 or not draft.row_types:
            if fields[0][0] == "*" and not draft.row_types:
                continue
            if _is_heading(draft, line, fields):
                cursor.heading = fields
                return
        if fixed and cursor.section not in HEADINGS_WITH_A_VALUE:
            fields = padded_fields(line) if cursor.writer in PADDING_WRITERS else fixed_fields(line)
        elif "$" in line:
            fields = _without_comment(draft, fields)
        if fields:
            yield fields
    raise InputError(
        "the file ends without ENDATA, so it may be cut off",
        fix="if the model is complete, add a last line ENDATA",
    )


def _is_heading(draft: MpsDraft, line: str, fields: list[str]) -> bool:
    word = fields[0].upper()
    flush = not line[0].isspace()
    is_entry = len(fields) in (3, 5) and fields[1] in draft.row_types
    if word in UNSUPPORTED and (len(fields) == 1 or (flush and not is_entry)):
        raise unsupported(f"{UNSUPPORTED[word]} in its {word} section")
    if word in HEADINGS_WITH_A_VALUE and (flush or not draft.row_types) and not is_entry:
        return True
    return word in HEADINGS and len(fields) == 1


def _without_comment(draft: MpsDraft, fields: list[str]) -> list[str]:
    """A `$` starts a comment after a whole record, unless it starts a known name."""
    for position in range(2, len(fields)):
        field = fields[position]
        if field[0] == "$" and field not in draft.row_types and field not in draft.variables:
            return fields[:position]
    return fields


def in_first_set(cursor: LineCursor, draft: MpsDraft, name: str) -> bool:
    """Whether a line belongs to the section's first set. No name continues the last one."""
    name = draft.last_set = name or (draft.last_set if cursor.section in draft.first_sets else "")
    first = draft.first_sets.setdefault(cursor.section, name)
    if name != first:
        draft.warn(
            f"several {cursor.section} sets",
            cursor.line,
            f"only the first {cursor.section} set is used, so this line of the set "
            f"{quoted(name)} is left out; other solvers may merge the sets",
        )
    return name == first


def read_entry(cursor: LineCursor, draft: MpsDraft, pair: list[str]) -> tuple[str, mpq]:
    """A known row and its number."""
    if pair[0] not in draft.row_types:
        raise cursor.unknown("row", pair[0], "ROWS")
    if len(pair) < 2:
        raise cursor.malformed("a number after the row")
    return pair[0], read_number(cursor, draft, pair[1])


def read_number(cursor: LineCursor, draft: MpsDraft, text: str) -> mpq:
    try:
        return draft.numbers[text]
    except InputError:
        cursor.error_field = text
        raise


def expect_no_records(cursor: LineCursor, records: Records) -> None:
    for fields in records:
        raise cursor.error(
            fields[0],
            f"{quoted(fields[0])} is not a section of an MPS file",
            "the sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA",
        )


def check_tail(cursor: LineCursor, draft: MpsDraft) -> None:
    """What follows ENDATA must not be more of the model."""
    tail = enumerate(cursor.lines[cursor.line :], cursor.line + 1)
    words = [(n, line.split()[0].upper()) for n, line in tail if line.strip()[:1] not in "*"]
    for refused in (UNSUPPORTED, HEADINGS - {"ENDATA"}):
        for line, word in words:
            cursor.line = line
            if word in refused and word in UNSUPPORTED:
                raise unsupported(f"{UNSUPPORTED[word]} in its {word} section")
            if word in refused:
                raise InputError(f"{word} comes after ENDATA", fix="keep one model in a file")
    # MIPLIB lists branching priorities there, which are no part of the model.
    if words and words[0][1] != "IMPORTANCES":
        draft.warn("tail", words[0][0], "the text after ENDATA is left out")


def repeated_row(cursor: LineCursor, draft: MpsDraft, name: str) -> InputError:
    return _given_twice(
        cursor, draft, name, f"the row {quoted(name)}", lambda fields: fields[1] == name
    )


def repeated_entry(cursor: LineCursor, draft: MpsDraft, column: str | None, row: str) -> InputError:
    owner = ""

    def is_same(fields: list[str]) -> bool:
        nonlocal owner
        named = len(fields) % 2
        owner = (fields[0] if named else "") or owner
        return column in (None, owner) and row in fields[named::2]

    what = f"the entry of {quoted(column) if column else cursor.section} in the row {quoted(row)}"
    return _given_twice(cursor, draft, row, what, is_same)


def _given_twice(
    cursor: LineCursor, draft: MpsDraft, field: str, what: str, is_same: Callable[[list[str]], bool]
) -> InputError:
    """Name both lines. The first is searched for now, so that reading need not keep it."""
    second = cursor.line
    cursor.line = next(
        number
        for number in range(second - 1, 0, -1)
        if cursor.lines[number - 1].upper().split() == [cursor.section]
    )
    next(fields for fields in read_records(cursor, draft) if is_same(fields))
    first, cursor.line = cursor.line, second
    return cursor.error(
        field,
        f"{what} is given twice, on line {first} and on line {second}",
        "keep one: solvers differ on whether the first, the last or the sum counts",
    )
