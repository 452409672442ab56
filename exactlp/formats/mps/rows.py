"""The ROWS, RHS and RANGES sections of an MPS file."""

from __future__ import annotations

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.formats.draft import quoted, several_objectives
from exactlp.formats.mps.records import (
    Records,
    in_first_set,
    read_entry,
    read_number,
    repeated_entry,
    repeated_row,
)
from exactlp.formats.mps.state import LineCursor, MpsDraft
from exactlp.rational import ZERO

_ROW_TYPES = {letter: letter.upper() for letter in "NLGEnlge"}


def read_rows(cursor: LineCursor, draft: MpsDraft, records: Records) -> None:
    for fields in records:
        kind = _ROW_TYPES.get(fields[0])
        if kind == "N" and len(fields) == 6:  # with a priority, a weight and two tolerances
            raise several_objectives()
        if len(fields) != 2 or kind is None:
            raise cursor.malformed("a row's type (N, L, G or E) and its name")
        name = fields[1]
        if name in draft.row_types:
            raise repeated_row(cursor, draft, name)
        draft.row_types[name], draft.entries[name] = kind, {}
        if kind == "N" and draft.objective_row is None:
            draft.objective_row = name
        elif kind == "N" and name != draft.objective_row:
            draft.warn(
                "several N rows",
                cursor.line,
                f"the objective is {quoted(draft.objective_row or '')}, and the N row "
                f"{quoted(name)} is a free row with no effect; other solvers may drop it or "
                "take it as the objective",
            )
    if draft.objective_row is not None and draft.row_types.get(draft.objective_row) != "N":
        raise InputError(f"OBJNAME gives {quoted(draft.objective_row)}, which is not an N row")


def read_rhs_or_ranges(cursor: LineCursor, draft: MpsDraft, records: Records) -> None:
    values = draft.rhs if cursor.section == "RHS" else draft.ranges
    types, first_set = draft.row_types, None
    for fields in records:
        if len(fields) == 3:  # the fast path: one more ordinary entry of the same set
            name, row, text = fields
            if name == first_set and types.get(row, "N") != "N" and row not in values:
                values[row] = read_number(cursor, draft, text)
                continue
        if not 2 <= len(fields) <= 5:
            raise cursor.malformed("a set's name, then one or two pairs of a row and a number")
        named = len(fields) % 2
        pairs = [read_entry(cursor, draft, fields[k : k + 2]) for k in range(named, len(fields), 2)]
        if not in_first_set(cursor, draft, fields[0] if named else ""):
            first_set = None
            continue
        first_set = draft.last_set
        for row, value in pairs:
            if row in values:
                raise repeated_entry(cursor, draft, None, row)
            values[row] = value
            if draft.row_types[row] == "N" and value:
                _read_value_of_free_row(cursor, draft, row, value)


def _read_value_of_free_row(cursor: LineCursor, draft: MpsDraft, row: str, value: mpq) -> None:
    if row != draft.objective_row or cursor.section != "RHS":
        message = f"the {cursor.section} entry of the N row {quoted(row)} has no effect"
    elif cursor.writer == "GLPK MPS" or (
        cursor.writer == "lp_solve MPS" and draft.stated_sense is None
    ):
        draft.constant = value
        message = (
            "the right-hand side of the objective row is read as its constant, as "
            f"{cursor.writer.split()[0]} meant when it wrote this file; other solvers negate it"
        )
    else:
        draft.constant = -value
        message = (
            "the right-hand side of the objective row is read as its negated constant; other "
            "solvers read it differently (GLPK adds it)"
        )
    draft.warn(f"N row {row == draft.objective_row} {cursor.section}", cursor.line, message)


def finish_rows(draft: MpsDraft) -> None:
    """Turn row types, right-hand sides and ranges into lower and upper bounds."""
    for name, kind in draft.row_types.items():
        if name == draft.objective_row:
            draft.objective = draft.entries[name]
            continue
        rhs = draft.rhs.get(name, ZERO)
        lower, upper = rhs if kind in "GE" else None, rhs if kind in "LE" else None
        width = draft.ranges.get(name)
        if width is not None and kind != "N":
            if kind == "G" or (kind == "E" and width > 0):
                upper = rhs + abs(width)
            else:
                lower = rhs - abs(width)
        draft.rows.append((name, draft.entries[name], lower, upper))
