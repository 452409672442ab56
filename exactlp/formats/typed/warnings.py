"""Warnings and errors for a typed model that parses but probably means something else."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.formats.cursor import END
from exactlp.formats.draft import quoted
from exactlp.formats.typed.state import TypedCursor, TypedDraft
from exactlp.formats.typed.syntax import RELATIONS, SEPARATORS

_LONGEST_PRODUCT = 20
#: What a scanned page or another keyboard gives for 1, 0 and some Latin letters.
_CONFUSABLE = str.maketrans("lo\u0445\u0443\u0430\u0441\u0435\u03c7", "10xyacex", "_")


def check_ambiguities(cursor: TypedCursor, draft: TypedDraft) -> None:
    objective_label, signed = draft.objective_label, draft.signed | draft.bounded_by_rows
    if objective_label is not None and objective_label in draft.variables:
        raise cursor.error(
            draft.first_at[objective_label],
            f"{quoted(objective_label)} names the objective and is a variable too",
            fix="write out the objective's terms here, or give it another name",
        )
    for name, at in draft.family_at.items():
        if name in draft.variables:
            raise cursor.error(
                at,
                f"{quoted(name)} is a variable further on, but here could stand for several",
                fix="move this line below the constraints",
            )
    if draft.integrality_at is not None and not draft.integers:
        raise cursor.error(
            draft.integrality_at,
            "this speaks of integers, but no variable is declared integer",
            fix="declare them below the rows, as in 'x, y integer', or put # before a title",
        )
    for name, at in draft.remark_at.items():
        if name in draft.variables:
            raise cursor.error(
                at,
                f"{quoted(name)} is a variable, but here could start a remark",
                fix="put # before a remark, or give the variable's bound above this line",
            )
    used = set(draft.objective).union(*(terms for _, terms, _, _ in draft.rows))
    unused = [name for name in draft.variables if name not in used]
    for name in unused:
        message = f"{quoted(name)} is in no constraint and not in the objective; check its spelling"
        if len(name) > 2 and name.isalpha() and name in draft.integers and name not in signed:
            raise cursor.error(draft.first_at[name], message, fix="list the integer variables")
        draft.warn("unused", draft.first_at[name], message)
    _refuse_vector(cursor, draft)
    unsigned = [name for name in draft.variables if name not in signed]
    for name in unsigned:
        cursor.at = draft.first_at[name]
        _refuse_product(name, draft.variables)
    if unsigned:
        _refuse_misspelt_bound(cursor, draft, unused, unsigned)
        _refuse_other_case(cursor, draft, unsigned)
        _refuse_other_dialect(cursor)
        _refuse_dictionary(cursor, draft)
        names = ", ".join(unsigned)
        verb = (
            "has no sign given, so it is"
            if len(unsigned) == 1
            else "have no sign given, so they are"
        )
        draft.warn(
            "free",
            draft.first_at[unsigned[0]],
            f"{names} {verb} free to be negative; write '>= 0' or 'free' to settle it",
        )


def _refuse_product(name: str, variables: dict[str, str]) -> None:
    for cut in range(1, len(name) if len(name) <= _LONGEST_PRODUCT else 0):
        if name[:cut] in variables and name[cut:] in variables:
            raise InputError(
                f"{quoted(name)} looks like a product of variables, which is not linear",
                fix=f"if it is one variable, give it a bound or add the line '{name} free'",
            )


def _refuse_misspelt_bound(
    cursor: TypedCursor, draft: TypedDraft, unused: list[str], unsigned: list[str]
) -> None:
    """`x >= 0` or `xi >= 0` for x1 and x2, or `a >= 0` for A, would leave those variables free."""
    stems = {name.lower().rstrip("0123456789_"): name for name in reversed(unsigned)}
    spelt = {name: name for name in unsigned}
    for name in unused:
        meant = stems.get(name.lower()) or stems.get(name.lower().rstrip("ijk_"))
        meant = meant or spelt.get(name[1:]) or spelt.get(name[:-1] if name[-1].isalpha() else "")
        if meant not in (None, name):
            raise cursor.error(
                draft.first_at[name],
                f"{quoted(name)} is in no constraint, and may stand for {quoted(meant or '')}",
                fix="list the variables as they are spelt elsewhere, as in x1, x2 >= 0",
            )


def _refuse_other_case(cursor: TypedCursor, draft: TypedDraft, unsigned: list[str]) -> None:
    """X1, x_1 or xl is not x1 if each has its sign stated, or a sum holds two such names."""
    keys = {name: name.lower().translate(_CONFUSABLE) for name in draft.variables}
    if len(set(keys.values())) == len(keys):
        return
    sums = (draft.objective, *(terms for _, terms, _, _ in draft.rows))
    if any(len({keys[name] for name in terms}) < len(terms) for terms in sums):
        return
    lacks_sign = set(unsigned)
    spellings: dict[str, str] = {}
    for name in draft.variables:
        other = spellings.setdefault(keys[name], name)
        if other != name and (name in lacks_sign or other in lacks_sign):
            raise cursor.error(
                draft.first_at[name],
                f"{quoted(name)} and {quoted(other)} could be one variable or two",
                fix="spell them alike, or give each a bound or declare it free",
            )


def _refuse_vector(cursor: TypedCursor, draft: TypedDraft) -> None:
    """Beside x1 and x2, an x that is only ever compared with numbers may stand for both."""
    stems = [name for name in draft.variables if len(cursor.families.get(name, ())) > 1]
    if stems:
        sums = (terms for label, terms, _, _ in draft.rows if label or list(terms.values()) != [1])
        # A PDF puts the x that stands under max before the objective's first term.
        first = next(iter(draft.objective), "")
        is_under_sense = first in stems and not draft.signed & cursor.families[first].keys()
        summed = set(list(draft.objective)[is_under_sense:]).union(*sums)
        for name in stems:
            if name not in summed:
                raise cursor.error(
                    draft.first_at[name],
                    f"{quoted(name)} is in no sum, and may stand for {name}1, {name}2 and so on",
                    fix="list the variables, as in x1, x2 <= 5",
                )


def _refuse_dictionary(cursor: TypedCursor, draft: TypedDraft) -> None:
    """Rows like `w1 = 6 - x1` under `max z = ...`, with no sign given for any variable."""
    if draft.signed or len(draft.rows) < 2 or draft.objective_label is None:
        return
    tokens = cursor.tokens
    signs = [at for at, token in enumerate(tokens) if token in RELATIONS][1:]
    if all(
        tokens[at] == "=" and tokens[at - 2] in SEPARATORS and cursor.counts[tokens[at - 1]] == 1
        for at in signs
    ):
        raise cursor.error(
            signs[0] - 1,
            "this could be a dictionary, whose variables are nonnegative, or a model in free ones",
            fix="for a dictionary leave out max; for a model, give each variable's sign",
        )


def _refuse_other_dialect(cursor: TypedCursor) -> None:
    """Files of lp_solve and LINDO parse as typed notation, but their variables are nonnegative."""
    start, end = cursor.past_newline(0), cursor.tokens.index(END) - 1
    if cursor.tokens[start + 1] == ":" and cursor.tokens[end] == ";" and not cursor.subject_to:
        cursor.at, dialect, formats = start, "lp_solve's LP format", "lpsolve"
    elif cursor.tokens[end].lower() == "end":
        cursor.at, dialect, formats = end, "an LP or LINDO file", "lindo (or lp)"
    else:
        return
    raise InputError(
        f"this looks like {dialect}, where variables are nonnegative unless declared otherwise, "
        "but is being read as typed notation, where they are free",
        fix="give each variable a lower bound such as x >= 0 or declare it free, or use "
        f"--input-format {formats}",
    )
