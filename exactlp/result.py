"""What a solve returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactlp.certificate import Certificate, lowest_terms_texts, model_of, reduced_costs_of, save
from exactlp.core.files import FilePath
from exactlp.core.form import BasisStatus
from exactlp.core.sparse import dot
from exactlp.display.blocks import Block, Fields
from exactlp.display.numbers import describe
from exactlp.display.statement import status_word
from exactlp.display.summary import Summarised, nonzeros
from exactlp.errors import InputError
from exactlp.expression import Linear
from exactlp.model import Model
from exactlp.translation import translated

if TYPE_CHECKING:
    from exactlp.analysis import Sensitivity, Uniqueness
    from exactlp.textbook import Explanation

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "limit"]


class Basis(NamedTuple):
    """The basis status of each variable and row, by name. Pass it to `solve` for a warm start.

    A status is "basic", or for a nonbasic one "lower", "upper" or "zero" (free).

    Examples:
        >>> import exactlp
        >>> exactlp.solve(exactlp.parse("max x; cap: x <= 4; x >= 0")).basis
        Basis(variables={'x': 'basic'}, rows={'cap': 'upper'})
    """

    #: The status of each variable.
    variables: Mapping[str, BasisStatus]
    #: The status of each row's activity: "basic" if its slack is, or else the bound that it is at.
    rows: Mapping[str, BasisStatus]

    @classmethod
    def from_statuses(cls, model: Model, statuses: Sequence[BasisStatus]) -> Basis:
        """The basis with these statuses of the model's variables and then its rows."""
        n = len(model.variables)
        return cls(dict(zip(model.variables, statuses)), dict(zip(model.rows, statuses[n:])))

    def statuses(self, model: Model) -> list[BasisStatus]:
        """The statuses in the model's order. A new variable is nonbasic, and a new row basic."""
        statuses: list[BasisStatus] = [
            self.variables.get(name, "lower") for name in model.variables
        ]
        statuses += [self.rows.get(name, "basic") for name in model.rows]
        if unknown := set(statuses) - {"basic", "lower", "upper", "zero"}:
            raise InputError(
                f"{unknown.pop()!r} is not a basis status",
                fix="use 'basic', 'lower', 'upper' or 'zero'",
            )
        return statuses

    @classmethod
    def from_places(cls, model: Model, places: Sequence[BasisStatus]) -> Basis:
        """Another name for `from_statuses`."""
        return cls.from_statuses(model, places)

    def places(self, model: Model) -> list[BasisStatus]:
        """Another name for `statuses`."""
        return self.statuses(model)


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(Summarised):
    """An answer that the checker has accepted. What does not apply is None.

    A row's dual is its shadow price: the rate of change of the optimal objective for a unit of its
    right-hand side, for min and max alike.

    Examples:
        >>> import exactlp
        >>> result = exactlp.solve(exactlp.parse("max x; cap: 3 x <= 2; x >= 0"))
        >>> print(result.status, result.objective, result["x"], result.duals["cap"])
        optimal 2/3 2/3 1/3
    """

    #: "optimal", "infeasible", "unbounded", or "limit" if the solve was stopped.
    status: Status
    #: The proof, as a JSON object that `check` accepts.
    certificate: Certificate
    #: The optimum; at a limit, the incumbent's objective.
    objective: mpq | None = None
    #: An optimal point; if unbounded or at a limit, a feasible one.
    x: dict[str, mpq] | None = None
    #: The shadow price of each row.
    duals: dict[str, mpq] | None = None
    #: Row multipliers that sum to a contradiction.
    farkas: dict[str, mpq] | None = None
    #: If unbounded, a feasible direction that improves the objective.
    ray: dict[str, mpq] | None = None
    #: At a limit, the dual bound: a value that no feasible point can beat.
    bound: mpq | None = None
    #: The last basis of a linear program, for a warm start.
    basis: Basis | None = None
    #: The exact simplex steps taken.
    pivots: int = 0
    #: The branch-and-bound nodes searched.
    nodes: int = 0
    #: Warnings from reading the model and its numbers, and from a check that a limit cut short.
    warnings: list[str] = field(default_factory=list)
    #: If the model has long decimals and is only just infeasible: it is feasible once each
    #: right-hand side and bound `v` may move by this times `max(1, |v|)`.
    infeasibility: mpq | None = None
    #: With `infeasibility`, a sentence that gives it and its likely cause.
    #: Or that a heuristic found no feasible point.
    diagnosis: str | None = None

    @cached_property
    def model(self) -> Model:
        """The model as it was solved, whatever has happened to the original since."""
        return model_of(self.certificate)

    @cached_property
    def reduced_costs(self) -> dict[str, mpq] | None:
        """`c - A'y` for each variable."""
        return None if self.duals is None else reduced_costs_of(self.certificate, self.duals)

    @property
    def gap(self) -> mpq | None:
        """At a limit, the most by which `objective` can miss the optimum."""
        if self.objective is None or self.bound is None:
            return None
        return abs(self.objective - self.bound)

    def __getitem__(self, item: str | Linear) -> mpq:
        """The value of a variable, given by name or itself, or of an expression."""
        if self.x is None:
            raise InputError(f"there is no point: the status is {self.status}")
        if isinstance(item, str):
            return self.x[item]
        expression = +item
        return dot(expression.coefficients, self.x) + expression.constant

    def explain(self) -> Explanation:
        """The certificate written out as a proof for people."""
        from exactlp.textbook import explain

        return explain(self)

    def sensitivity(self) -> Sensitivity:
        """Shadow prices, and ranges of costs, right-hand sides and bounds: see `sensitivity`."""
        from exactlp.analysis import sensitivity

        return sensitivity(self)

    def uniqueness(self) -> Uniqueness:
        """Whether the optimal point and the duals are the only ones."""
        from exactlp.analysis import uniqueness

        return uniqueness(self)

    def save_certificate(self, path: FilePath) -> None:
        """Write the certificate as JSON, for `exactlp check`."""
        save(self.certificate, path)

    def to_dict(self) -> dict[str, Any]:
        """What `exactlp solve --json` prints: every number is a string."""

        def text(value: mpq | dict[str, mpq] | None) -> Any:
            if isinstance(value, dict):
                return lowest_terms_texts(value)
            return None if value is None else str(value)

        numbers = ("objective", "x", "duals", "reduced_costs", "farkas", "ray", "bound", "gap")
        nearly = {"infeasibility": text(self.infeasibility), "diagnosis": self.diagnosis}
        return {
            "status": self.status,
            **{name: text(getattr(self, name)) for name in numbers},
            **(nearly if self.diagnosis else {}),
            "warnings": list(self.warnings),
        }

    def _summary_blocks(self, entries: int | None) -> Iterator[Block]:
        status = "".join(map(str, status_word(self.status)))
        if self.certificate.get("relaxed"):
            status = translated("{} (of the relaxation)", status)
        fields = [(translated("status"), status)]
        for label, value in (
            (translated("objective"), self.objective),
            (translated("bound"), self.bound),
            (translated("gap"), self.gap),
        ):
            if value is not None:
                fields.append((label, describe(value)))
        if crossing := self.certificate.get("crossing"):
            name = crossing["name"]
            subject = (
                translated("row {}", name)
                if crossing["kind"] == "row"
                else translated("variable {}", name)
            )
            reason = translated("the lower bound of {} exceeds its upper bound", subject)
            fields.append((translated("reason"), reason))
        if self.diagnosis:
            fields.append((translated("note"), self.diagnosis))
        if self.nodes:
            fields.append((translated("nodes"), f"{self.nodes:,}"))
        yield Fields(fields)
        for title, vector in (
            (
                translated("variables")
                if self.status == "optimal"
                else translated("feasible point"),
                self.x,
            ),
            (translated("duals"), self.duals),
            (translated("Farkas multipliers"), self.farkas),
            (translated("improving ray"), self.ray),
        ):
            if not vector:
                continue
            if all(vector.values()):
                yield nonzeros(f"{title}:", vector, entries)
            elif any(vector.values()):
                yield nonzeros(translated("{} (the rest are 0):", title), vector, entries)
            else:
                yield nonzeros(translated("{}: all zero", title), vector, entries)

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {describe(self.objective)}"
        return f"<Result: {self.status}{objective}>"
