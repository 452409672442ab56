"""Words that were read as variables, but stand where a unit, a label or an index would."""

from __future__ import annotations

import re

from exactlp.formats.cursor import END, NEWLINE
from exactlp.formats.draft import quoted
from exactlp.formats.typed.breaks import ends_row_or_starts_list
from exactlp.formats.typed.lookahead import ends_right_side
from exactlp.formats.typed.prose import UNITS
from exactlp.formats.typed.state import TypedCursor, TypedDraft
from exactlp.formats.typed.syntax import (
    JOINING_WORDS,
    RELATIONS,
    SENSES,
    SEPARATORS,
    fold,
    is_name,
    is_number,
)

_EDGES = (*SEPARATORS, END, ":")
_LABEL = "a label"
_LETTER = r"[^\W\d][0-9_]*"


def refuse_stray_words(cursor: TypedCursor, draft: TypedDraft, *, has_objective: bool) -> None:
    """A name that has a sign of its own is a variable. Any other is judged by where it stands."""
    signed = draft.signed | draft.bounded_by_rows | draft.lower_bound_rows.keys()
    roles: dict[str, list[str | None]] = {n: [] for n in draft.variables if n not in signed}
    for name, at in draft.product_at.items():
        if name in roles:
            raise ends_row_or_starts_list(cursor, at)
    if not roles or len(draft.variables) < 2:
        return
    for at, token in enumerate(cursor.tokens):
        if token in roles:
            roles[token].append(_role(cursor, draft, at, has_objective))
    has_labels = bool(draft.objective) and sum(each == [_LABEL] for each in roles.values()) > 1
    for name, found in roles.items():
        role = next(filter(None, found), None)
        if role is None:
            continue
        first = draft.first_at[name]
        last = _end_of_compound(cursor, draft, first)
        is_word = (len(name) > 2 and name.isalpha()) or bool(re.fullmatch("Z|[CR][0-9]+", name))
        is_word |= last > first
        if name in draft.objective:
            # `max z` or `max x`, above -x1 + 2 x2.
            is_title = name in cursor.families or (name == "z" and bool(cursor.families))
            is_stray = (is_word or is_title) and len(found) == 1
        elif role == _LABEL:
            is_stray = all(found) and (is_word or (has_labels and len(found) == 1))
        else:
            is_stray = all(found) or fold(name) in UNITS
        if is_stray:
            word = "".join(cursor.tokens[first : last + 1])
            raise cursor.error(
                first,
                f"{quoted(word)} stands where it may be {role} and not a variable",
                fix="leave it out, or give the variable its sign, "
                f"as in '{name} >= 0' or '{name} free'",
            )


def _role(cursor: TypedCursor, draft: TypedDraft, at: int, has_objective: bool) -> str | None:
    """As of the words in `<= 40 hours`, `<= 40 - labour`, `labour - x + y <= 40` and `i = 1,2`."""
    tokens = cursor.tokens
    last = _end_of_compound(cursor, draft, at)
    name, before, after = tokens[at], tokens[at - 1], tokens[last + 1]
    if not has_objective and re.fullmatch(_LETTER, name):  # as in the system `y < 2 x`
        return None
    if after in _EDGES and ends_right_side(cursor, at - 1):
        return "a unit"
    if is_number(before) and fold(name) in UNITS:
        return "a unit"
    if after == NEWLINE or cursor.gap_before(last + 1 if after == "-" else at):
        is_word = has_objective and len(name) > 3 and name.isalpha() and cursor.counts[name] == 1
        is_apart = before == "-" and cursor.gap_before(at) > 0
        closes = is_apart and after in _EDGES and (is_word or ends_right_side(cursor, at - 2))
        is_first = before in _EDGES or fold(before) in (*SENSES, *cursor.subject_to[-1:])
        if closes or (is_first and tokens[cursor.past_newline(last + 1)] == "-"):
            return _LABEL
    if name in ("O", "o") and before in RELATIONS and after in _EDGES:
        return "a zero"
    if last != at:
        return None
    is_legend = before == "=" and after in _EDGES and cursor.counts[name] == 1
    if is_legend and len(name) > 3 and name.isalpha() and is_name(tokens[at - 2]):
        is_first = tokens[at - 3] in _EDGES or fold(tokens[at - 3]) in JOINING_WORDS
        return "a description" if is_first else None
    is_set = after == "=" and is_number(tokens[at + 2]) and tokens[at + 3] in _EDGES
    if before in _EDGES and is_set and cursor.counts[name] == 1:
        return {"i": "an index", "j": "an index", "z": "the answer"}.get(name.lower())
    return None


def _end_of_compound(cursor: TypedCursor, draft: TypedDraft, start: int) -> int:
    """The last token of a word such as `sq-ft` or `Machine-1`, if it starts here; else `start`."""
    tokens, at = cursor.tokens, start
    while tokens[start].isalpha() and cursor.follows_hyphen(at + 2):
        part = tokens[at + 2]
        is_variable = part in draft.objective or part in cursor.unhyphenated_operands
        is_suffix = part.isalpha() and not is_variable
        if not is_suffix and not (part.isdigit() and tokens[start].istitle()):
            return start
        at += 2
    return at if len("".join(tokens[start : at + 1 : 2])) > 2 else start
