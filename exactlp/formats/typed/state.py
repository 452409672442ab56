"""What the functions of the typed reader share: a cursor and a draft, with its own fields."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.formats.cursor import SIGNS, Cursor, blank_out
from exactlp.formats.draft import Draft, Side, Sides
from exactlp.formats.typed import syntax
from exactlp.formats.typed.latex import from_latex, is_latex
from exactlp.formats.typed.layout import clear_layout
from exactlp.formats.typed.phrases import plain_phrases
from exactlp.formats.typed.syntax import DOMAINS, RELATIONS, fold, is_name, is_number

# Portuguese and Spanish group thousands with a point.
_IBERIAN_ENDINGS = ("imizar", "sujeito", "sujeto")
_IBERIAN_SUBJECT_TO = re.compile(r"[sS]\. ?[aA]\b")
_DECIMAL = r"0?\.[0-9]+|[0-9]+\.(?![0-9]{3}$)[0-9]+"
_MEMBER = r"(.*[^0-9_])_?([0-9]{1,9})"


class TypedCursor(Cursor):
    """A cursor over the normalised text, with the context that decides what a token means."""

    def __init__(self, text: str, *, allows_strict: bool = False) -> None:
        text = syntax.INVISIBLE.sub("", text)
        bare = syntax.COMMENT.sub(blank_out, text)
        #: For LaTeX, the line of the source that each line of `text` comes from.
        self._source_lines: list[int] = []
        if is_latex(bare):
            text, self._source_lines = from_latex(bare)
            bare = text
        with self._in_source_lines():
            scanned, self.notices = clear_layout(text, plain_phrases(syntax.plain_characters(bare)))
        super().__init__(text, scanned, syntax.TOKEN)
        #: Where `<` and `>` stand, if they are allowed. They are read as `<=` and `>=`.
        self.strict_at: set[int] = set()
        for at, token in enumerate(self.tokens if allows_strict else ()):
            if token in ("<", ">"):
                self.tokens[at] = "≤" if token == "<" else "≥"
                self.strict_at.add(at)
        #: How often each token occurs in the whole text.
        self.counts = Counter(self.tokens)
        self.is_iberian = any(
            fold(token).endswith(_IBERIAN_ENDINGS) for token in self.counts
        ) or bool(_IBERIAN_SUBJECT_TO.search(scanned))
        self.has_decimal_commas = any("," in token and is_number(token) for token in self.counts)
        #: The numbers read so far that have only one reading, and so need no second check.
        self.plain_numbers: dict[str, mpq] = {}
        self.in_objective = False
        #: Whether the objective took several lines.
        self.objective_wraps = False
        #: The words that opened the constraints, once they have been read.
        self.subject_to: list[str] = []
        #: Where the last row ended, if a remark or another row follows it with no separator.
        self.row_end: int | None = None

    def line_of(self, at: int) -> int:
        line = super().line_of(at)
        return self._source_lines[line - 1] if self._source_lines else line

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        with self._in_source_lines(), super().locating_errors():
            yield

    @contextmanager
    def _in_source_lines(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self._source_lines and error.line:
                error.line, error.column = self._source_lines[error.line - 1], None
            raise

    def position_at(self, offset: int) -> int:
        """The last token that starts before this offset, or the first on its line."""
        at = bisect_left(range(len(self.tokens)), offset, key=self.offset)
        return at - 1 if at and not self.starts_line(at) else at

    def gap_before(self, at: int) -> int:
        """How many blanks stand before this token. A tab counts as several."""
        gap = self.scanned[self.offset(at - 1) + len(self.tokens[at - 1]) : self.offset(at)]
        return len(gap.expandtabs())

    def follows_hyphen(self, at: int) -> bool:
        """Whether a minus sign with no blank on either side joins this token to an earlier one."""
        is_after_minus = at > 1 and self.tokens[at - 1] == "-"
        return is_after_minus and self.touches_next(at - 2) and self.touches_next(at - 1)

    def is_outside_brackets(self, name: str) -> bool:
        """Whether the name stands anywhere but in brackets, as a variable would."""
        return name in self._outside_brackets

    @cached_property
    def _outside_brackets(self) -> set[str]:
        outside, is_inside = set(), False
        for token in self.tokens:
            if token in ("(", "[", ")", "]", "\n"):
                is_inside = token in "(["
            elif not is_inside:
                outside.add(token)
        return outside

    @cached_property
    def operands(self) -> set[str]:
        """The tokens that stand somewhere as a variable would, and a word such as `and` not."""
        return {self.tokens[at] for at in self._operand_places}

    @cached_property
    def unhyphenated_operands(self) -> set[str]:
        return {self.tokens[at] for at in self._operand_places if not self.follows_hyphen(at)}

    @cached_property
    def _operand_places(self) -> list[int]:
        tokens = self.tokens
        before, after = {*SIGNS, *RELATIONS, "*"}, {*RELATIONS, *DOMAINS, *"+,"}
        return [
            at
            for at in range(len(tokens) - 1)
            if tokens[at - 1] in before or tokens[at + 1] in after
        ]

    @cached_property
    def left_of_relation(self) -> set[str]:
        """The tokens that stand somewhere before a relation, outside labels and brackets."""
        found: set[str] = set()
        start = 0
        for at, token in enumerate(self.tokens):
            if token in RELATIONS:
                found.update(self.tokens[start:at])
            if token in RELATIONS or token in (":", ")", "]", ";", "\n"):
                start = at + 1
        return found

    @cached_property
    def has_decimal_points(self) -> bool:
        """Whether some number has a point that cannot group thousands."""
        return any(re.fullmatch(_DECIMAL, token) for token in self.counts)

    @cached_property
    def last_at(self) -> dict[str, int]:
        return {token: at for at, token in enumerate(self.tokens)}

    @cached_property
    def coefficients_touch(self) -> bool:
        """Whether the text writes `3x` and never `3 x`, right-hand sides apart."""
        tokens = self.tokens
        touches = [
            self.touches_next(at)
            for at, token in enumerate(tokens)
            if is_number(token)
            and is_name(tokens[at + 1])
            and self.counts[tokens[at + 1]] > 1
            and tokens[at - 1 - (tokens[at - 1] == "-")] not in RELATIONS.keys() - {"="}
        ]
        return bool(touches) and all(touches)

    @cached_property
    def families(self) -> dict[str, dict[str, int]]:
        """For each stem such as `x`, its names anywhere in the text and their indices."""
        families: dict[str, dict[str, int]] = {}
        for token in self.counts:
            if not is_number(token) and (member := re.fullmatch(_MEMBER, token)):
                families.setdefault(member[1], {})[token] = int(member[2])
        return families


class Listed(NamedTuple):
    """A statement about plain variables: a bound, or the row with this index."""

    names: list[str]
    is_range: bool
    row: int | None


class Statement(NamedTuple):
    """Where a statement stands: its label from `start`, and the rest from `body` up to `end`."""

    start: int
    body: int
    end: int
    label: str | None
    #: False for a declaration, and for the bounds of several variables.
    is_comparison: bool
    #: Whether it was read after a row and then the sign of every variable, its own included.
    follows_signs: bool


class TypedDraft(Draft):
    """A draft with what later statements, and the checks at the end, need of earlier ones."""

    def __init__(self, cursor: TypedCursor) -> None:
        super().__init__(cursor.line_of)
        for kind, offset, message in cursor.notices:
            self.warn(kind, cursor.position_at(offset), message)
        #: The z of `max z = ...`.
        self.objective_label: str | None = None
        #: How many constraints have opened with a number such as `1.`.
        self.numbered_rows = 0
        #: Where the objective's sum starts.
        self.objective_at: int | None = None
        self.statements: list[Statement] = []
        #: Whether signs that follow a row have covered every variable, as at the end of a model.
        self.is_complete = False
        #: The variables with a lower bound, a sign or the word `free`.
        self.signed: set[str] = set()
        #: The variables that a named row such as `demand: x >= 2` bounds from below.
        self.bounded_by_rows: set[str] = set()
        #: By variable, the index of its first row like `x >= 2`, which may turn out to be a bound.
        self.lower_bound_rows: dict[str, int] = {}
        #: The last bound on this line, for the `integer` in `x, y >= 0, integer`.
        self.last_names: list[str] = []
        self.last_sides: Sides = {}
        #: The variables of the like bounds just before the last, as x in `x >= 0, y >= 0`.
        self.earlier_names: list[str] = []
        #: Where each name such as `xj` first stands for a family of variables.
        self.family_at: dict[str, int] = {}
        #: The statements about plain variables since the last other row or line break.
        self.bound_list: list[Listed] = []
        #: Whether that list has its line to itself so far.
        self.list_starts_line = False
        #: By the index of a row like `x <= 5` that is a bound after all, its variable.
        self.listed_rows: dict[int, str] = {}
        #: What `all variables ...` says, to be applied once they are all known.
        self.said_of_all: list[tuple[Sides, tuple[str, ...], set[Side], int]] = []
        #: Where a title or an instruction has a word such as `integer`.
        self.integrality_at: int | None = None
        #: Where a name was taken to end a row, as x in `<= 2 x, y >= 0`, and not to start a list.
        self.product_at: dict[str, int] = {}
        #: Where each word that was taken to open a remark stands.
        self.remark_at: dict[str, int] = {}
        #: The strict sides of the statement being read, of each row by its index, and of bounds.
        self.strict_sides: set[Side] = set()
        self.strict_rows: dict[int, set[Side]] = {}
        self.strict_bounds: set[tuple[str, Side, mpq | None]] = set()
        #: How many more names may be implied, which keeps the work in proportion to the text.
        self.implied_names_left = 10 * len(cursor.tokens)

    def withdraw_warnings(self, *kinds: str) -> None:
        for kind in kinds:
            self._warnings.pop(kind, None)
