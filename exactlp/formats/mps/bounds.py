"""The BOUNDS section of an MPS file, and the bounds that it leaves to defaults."""

from __future__ import annotations

import re

from gmpy2 import mpq

from exactlp.formats.binaries import bound_binaries
from exactlp.formats.draft import INFINITY_WORDS, Side, quoted, unsupported
from exactlp.formats.mps.records import Records, in_first_set, read_number
from exactlp.formats.mps.state import LineCursor, MpsDraft
from exactlp.formats.mps.syntax import BARE_BOUNDS, VALUED_BOUNDS
from exactlp.rational import ONE

_VALUE = re.compile(r"[+-]?(?:[0-9.][0-9.ed/+-]*|inf|infinity)", re.IGNORECASE)


def read_bounds(cursor: LineCursor, draft: MpsDraft, records: Records) -> None:
    variables, first_set = draft.variables, None
    for written_kind, *fields in records:
        if len(fields) == 3:  # the fast path: one more ordinary bound of the same set
            set_name, name, number = fields
            if set_name == first_set and written_kind in VALUED_BOUNDS and name in variables:
                _apply_bound(cursor, draft, written_kind, name, number)
                continue
        first_set = None
        kind = written_kind.upper()
        if kind in ("SC", "SI"):
            raise unsupported(f"a semi-continuous variable (a bound of type {kind})")
        set_name = fields.pop(0) if _names_a_set(draft, kind, fields) else ""
        is_new = bool(fields) and fields[0] not in variables
        if is_new and len(fields) <= 2 and not _is_new_column(cursor, draft, fields):
            raise cursor.unknown("column", fields[0], "COLUMNS")
        if not (len(fields) == 2 if kind in VALUED_BOUNDS else len(fields) in (1, 2)) or (
            kind not in VALUED_BOUNDS and kind not in BARE_BOUNDS
        ):
            raise cursor.malformed(
                "a type (LO, UP, FX, FR, MI, PL, BV, LI or UI), a set, a column and a number"
            )
        if in_first_set(cursor, draft, set_name):
            first_set = draft.last_set
            if is_new:
                message = "appears only under BOUNDS and is read as a variable, so check its "
                message += "spelling; other solvers may refuse the file"
                draft.warn("new column", cursor.line, f"the column {quoted(fields[0])} {message}")
                draft.add_variable(fields[0], cursor.line)
            _apply_bound(cursor, draft, kind, fields[0], fields[-1])


def _names_a_set(draft: MpsDraft, kind: str, fields: list[str]) -> bool:
    """The set's name may be left out, and so may the number of a type that needs none."""
    if len(fields) != 2:
        return len(fields) == 3
    if kind in VALUED_BOUNDS:
        return fields[0] not in draft.variables and not _VALUE.fullmatch(fields[1])
    return fields[1] in draft.variables or fields[0] not in draft.variables


def _is_new_column(cursor: LineCursor, draft: MpsDraft, fields: list[str]) -> bool:
    """Whether an unknown name is a column, and not what a missing or split field left there."""
    name, *rest = fields
    is_misplaced = name in ("", draft.first_sets.get(cursor.section)) or _VALUE.fullmatch(name)
    return not is_misplaced and all(map(_VALUE.fullmatch, rest))


def _apply_bound(cursor: LineCursor, draft: MpsDraft, kind: str, name: str, number: str) -> None:
    if kind in VALUED_BOUNDS:
        for side in VALUED_BOUNDS[kind]:
            draft.set_bound(name, side, _bound_value(cursor, draft, number, side), cursor.line)
    else:
        for side, value in BARE_BOUNDS[kind].items():
            draft.set_bound(name, side, value, cursor.line)
    if kind == "BV":
        draft.binary_at[name] = cursor.line
    if kind in ("BV", "LI", "UI"):
        draft.integers.add(name)
    if kind in ("UP", "UI"):
        draft.upper_at[name] = cursor.line


def _bound_value(cursor: LineCursor, draft: MpsDraft, text: str, side: Side) -> mpq | None:
    if text[-1].isdigit() or text.lower().lstrip("+-") not in INFINITY_WORDS:
        return read_number(cursor, draft, text)
    if text.startswith("-") != (side == "lower"):
        raise cursor.error(text, f"{text} cannot be the {side} bound", "correct its sign")
    return None


def finish_bounds(draft: MpsDraft) -> None:
    """Apply the defaults on which solvers differ, with a warning."""
    lower, upper = draft.bounds["lower"], draft.bounds["upper"]
    bound_binaries(draft)
    for name, line in draft.negative_upper_bounds():
        lower[name] = None
        draft.warn(
            "negative upper bound",
            line,
            f"{quoted(name)} has a negative upper bound and no lower bound, which is read "
            "as minus infinity; other solvers keep it at 0",
        )
    draft.integers.update(draft.marked_at)
    for name, line in draft.marked_at.items():
        if name not in lower and name not in upper:
            upper[name] = ONE
            draft.warn(
                "binary by default",
                line,
                f"the integer variable {quoted(name)} has no bounds and is read as binary; "
                "other solvers give it no upper bound",
            )
