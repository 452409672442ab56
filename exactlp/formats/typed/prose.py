"""Words around a model: the instruction before or after it, and a remark after a row.

Words may be passed only if they cannot change the model. An instruction is made of known words
alone; a remark may have any, except those that state a condition or change a number.
"""

from __future__ import annotations

import re

from exactlp.formats.cursor import END, NEWLINE
from exactlp.formats.typed.lookahead import subject_to_length
from exactlp.formats.typed.state import TypedCursor, TypedDraft
from exactlp.formats.typed.syntax import DOMAINS, SENSES, fold, is_name, is_number, words

_TOPICS = words("""
    solve consider find determine problem problems program programme programming lp lpp model
    example exercise question primal objective ex resolva resolver resuelva resuelve considere
    problema modelo exemplo ejemplo exercicio ejercicio ppl objetivo
""")
_INSTRUCTION_WORDS = _TOPICS | words("""
    the this a an following given below linear graphically graphical by using use with simplex
    method algorithm dual big m two phase revised to of for it is as follows function optimal
    solution optimization optimisation and q o os el la lo seguinte siguiente de do pelo por
    programacao programacion lineal metodo grafico graficamente usando utilizando abaixo funcao
    funcion objetiva simple if exists under constraints mixed integer inteira entera branch bound
    marks points write its standard form in
""")
_INTEGRALITY = words("integral integrality discrete boolean integralidade") | {
    word
    for word, domain in DOMAINS.items()
    if domain in ("integer", "binary") and word[:4] != "bins"
}
_SIGN_WORDS = words("positive negative positiva positivas positivo positivos sign sinal signo") | {
    word for word, domain in DOMAINS.items() if domain not in ("integer", "binary")
}
_ALL = words("all both variable variables todas todos variavel variaveis ambas ambos")
#: After a number and outside brackets, these may change the row.
_OPERATIVE = words("""
    or either if unless when otherwise only not except strictly plus minus times twice half over
    less more than divided squared percent even odd multiple multiples natural whole hundred
    hundreds thousand thousands million millions billion dozen lakh lakhs crore ou se si mais menos
    mas vezes veces mil milhao milhoes millon millones cento ciento
""")
#: In a bracketed remark, so may these.
_CONDITIONAL = _OPERATIVE | words("optional opcional most least ignore ignored dropped removed")
UNITS = words("""
    hours hour hrs minutes days units pounds lbs tons grams acres dollars litres liters gallons
    horas minutos dias unidades toneladas litros reais euros
""")
_NUMBERING = r"q?[0-9.]+|[a-h]"
_SHORT_WORDS = ("a", "e", "o", "y")
_LEADS = (",", ";", ":", "-", ".", "...", "…", "→", "←", "/", "%", "|")
_PUNCTUATION = ("-", ",", ".", ":", "/", "(", ")", "'", "&", "$", "%")


def instruction_length(cursor: TypedCursor, start: int) -> int:
    """The tokens in `Solve the following problem:`, which ends at a line's end or at max."""
    tokens, length, has_topic = cursor.tokens, 0, False
    for at in range(start, len(tokens)):
        word = fold(tokens[at])
        if word in (NEWLINE, END) or word in SENSES:
            is_number_only = word in SENSES and tokens[at - 1] in (".", ")")
            length = at - start + (word == NEWLINE) if has_topic or is_number_only else 0
        if not (
            word in _INSTRUCTION_WORDS
            or re.fullmatch(_NUMBERING, word)
            or word in (NEWLINE, *"-,.:()")
        ):
            break
        has_topic |= word in _TOPICS or word[0] == "q"
    return length


def skip_dash(cursor: TypedCursor) -> None:
    """Pass the dash of `subject to:-` or `Maximize - Z =`, where it is punctuation."""
    tokens, at = cursor.tokens, cursor.at
    if tokens[at] != "-" or cursor.starts_line(at):
        return
    follows_colon = tokens[at - 1] == ":" and cursor.touches_next(at - 1)
    is_name_next = cursor.in_objective and follows_colon and tokens[at + 2] == "="
    if tokens[at + 1] == NEWLINE or (is_name_next and not cursor.touches_next(at)):
        cursor.at += 1
    elif follows_colon and not cursor.touches_next(at):
        raise cursor.error(
            at,
            "this dash could be punctuation or a minus sign",
            fix="delete it, or put a blank before it for a minus sign",
        )


def note_integrality(cursor: TypedCursor, draft: TypedDraft, start: int, end: int) -> None:
    """A title that speaks of integers is passed only if some are declared in the end."""
    for at in range(start, end):
        if fold(cursor.tokens[at]) in _INTEGRALITY - {"bin", "int"}:
            draft.integrality_at = at


def states_condition(draft: TypedDraft, remark: list[str]) -> bool:
    """Whether a remark may declare variables integer, or give them a sign that they lack."""
    folded = set(map(fold, remark))
    is_general = bool(folded & _ALL) or any(word in draft.variables for word in remark)
    if folded & _INTEGRALITY:
        return is_general or bool(draft.last_names) or not folded & {"bin"}
    others = draft.variables.keys() & set(remark) - {*draft.last_names, *draft.earlier_names}
    return bool(folded & _SIGN_WORDS) and is_general and bool(others or not draft.last_names)


def may_change_row(remark: list[str]) -> bool:
    """As `(or y at most 4)`, `(x even)` and `(in thousands)` may."""
    return not _CONDITIONAL.isdisjoint(map(fold, remark))


def bare_remark_length(cursor: TypedCursor, draft: TypedDraft, start: int) -> int:
    """The tokens in the `, oven hours` that follows a row's right-hand side."""
    tokens, first = cursor.tokens, start
    while tokens[first] in _LEADS:
        first += 1
    word = tokens[first]
    if len(word) < 3 or not word.isalpha() or word in draft.variables:
        return 0
    end = first
    while is_name(tokens[end]) or is_number(tokens[end]) or tokens[end] in _PUNCTUATION:
        end += 1
    remark = tokens[first:end]
    folded = set(map(fold, remark))
    if (
        tokens[end] not in (NEWLINE, END)
        or fold(word) == "end"
        or folded <= {"and", "with", "where", "com", "con", "onde", "donde", ":", ","}
        or subject_to_length(cursor, first)
        or folded & (_OPERATIVE | _INTEGRALITY | _SIGN_WORDS | _ALL)
        or any(name in draft.variables and name not in _SHORT_WORDS for name in remark)
        or remark[-1] in draft.variables
        or remark[-1] in ("-", "/")
    ):
        return 0
    lead = tokens[start:first]
    is_phrase = len(remark) > 1 and (is_name(remark[1]) or remark[1].isdigit() or remark[1] == "-")
    if lead in ([], ["-"], ["/"]):
        # One word here could be a variable.
        stands_out = lead == ["-"] or word[0].isupper() or cursor.gap_before(first) > 1
        if not is_phrase or not (stands_out or fold(word) in UNITS):
            return 0
        if remark[1] == "-" and word in cursor.left_of_relation:  # a variable of a later line
            return 0
    elif draft.last_names and not any("negativ" in each for each in folded):
        return 0
    return end - start
