"""`exactlp.solve`: checks the options, chooses the route, and has the answer checked."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any, get_args

from gmpy2 import mpq

from exactlp.core.form import BasisStatus, ComputationalForm
from exactlp.core.libraries import converted
from exactlp.core.limits import Monitor, Progress, make_monitor
from exactlp.core.memory import paused_collector, release_freed_memory
from exactlp.core.validation import read_time_limit, require_choice, require_count, require_model
from exactlp.errors import InputError, excerpt
from exactlp.lp.simplex.phases import Method, RuleName
from exactlp.lp.solve import solve_lp
from exactlp.model import Model
from exactlp.proofs.certify import certify
from exactlp.rational import Number, NumberReader
from exactlp.result import Basis, Result

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from exactlp.mip.lazy.rows import Separate
    from exactlp.mip.pricing.decomposition import Blocks

logger = logging.getLogger(__name__)

_METHODS = get_args(Method)
_RULES = get_args(RuleName)


def solve(
    model: Model | Any,
    *,
    hint: bool = True,
    method: Method = "auto",
    rule: RuleName = "auto",
    relax: bool = False,
    start: Result | Basis | Mapping[str, Number] | None = None,
    time_limit: Number | None = None,
    node_limit: int | None = None,
    gap: Number | None = None,
    heuristic: str | None = None,
    seed: int = 0,
    evaluations: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[Progress], object] | None = None,
    separate: Separate | None = None,
    blocks: Blocks | None = None,
) -> Result:
    """Solve the model exactly. The checker has accepted whatever this returns.

    Args:
        model: The linear or integer program: a `Model`, or another library's (see `as_model`).
        hint: Start from a floating-point solve where that is quicker. With False no float is used.
        method: The simplex method of all exact pivots: "auto", "primal" or "dual".
        rule: Their pivot rule: "auto", "dantzig", "bland" or "lexicographic".
        relax: Drop integrality, and solve the linear relaxation.
        start: A warm start: a basis, or an earlier result. The model may have changed since.
            For an integer model, a point by name, or a result's point, is the first incumbent.
        time_limit: After so many seconds, return the status "limit" with what has been proved.
        node_limit: The same, after so many branch-and-bound nodes.
        gap: The same, once `|objective - bound| <= gap * |objective|` is proved for an integer
            model: 0.01 is 1%.
        heuristic: Search an integer model by this one of `exactlp.heuristics.METHODS`, in place of
            branch and cut. The result has the best point found and a proved bound.
        seed: The seed of the heuristic's random numbers.
        evaluations: The heuristic's budget. With no time limit either, it follows the model's size.
        jobs: Search an integer model's tree in so many worker processes; 0 is one for each core.
        executor: Use this `concurrent.futures` executor for those jobs. It is left running.
        progress: Called up to ten times a second. Returning True stops the solve like a limit.
        separate: Lazy rows: a function that takes exact values by name, and returns constraints
            that they violate. The result is about a copy of the model with those rows.
        blocks: The row names of each block, for branch and price. The other rows link them.

    Examples:
        >>> import exactlp
        >>> result = exactlp.solve(exactlp.parse("max x + y; 3x + y <= 2; x + 3y <= 1; x, y >= 0"))
        >>> print(result.status, result.objective, result.x["x"])
        optimal 3/4 5/8
    """
    model = require_model(converted(model))
    require_choice("method", method, _METHODS)
    require_choice("rule", rule, _RULES)
    if node_limit is not None:
        require_count("node_limit", node_limit)
    relative_gap = None if gap is None else NumberReader("decimal")(gap)
    if relative_gap is not None and relative_gap < 0:
        raise InputError(f"the gap must be 0 or more, not {gap}")
    require_count("seed", seed)
    if heuristic is not None:
        from exactlp.heuristics.registry import require_settings

        require_settings(heuristic, seed, evaluations, {})
    elif evaluations is not None:
        raise InputError("evaluations is the budget of a heuristic, and none was named")
    if sum(option is not None for option in (heuristic, separate, blocks)) > 1:
        raise InputError("heuristic, separate and blocks cannot be used together")
    is_integer = model.has_integers and not relax
    basis, point = _read_start(model, start, takes_point=is_integer)
    statuses = None if basis is None else basis.statuses(model)
    workers = _workers(executor, jobs)
    monitor = make_monitor(time_limit, progress)

    if blocks is not None:
        from exactlp.mip.pricing.decomposition import Decomposition

        decomposition = Decomposition(model, blocks)
        if not is_integer:
            monitor.log(logger, "fallback to the simplex method: blocks cannot raise an LP's bound")

    if is_integer or separate is not None:
        from exactlp.mip.options import Options
        from exactlp.mip.solve import branch_and_cut

        options = Options(
            use_floats=hint, method=method, rule=rule, node_limit=node_limit, gap=relative_gap
        )
        if separate is not None:
            from exactlp.mip.lazy.solve import solve_with_lazy_rows

            result = solve_with_lazy_rows(model, separate, options, monitor, statuses, point, relax)
        elif blocks is not None:
            from exactlp.mip.pricing.search import branch_and_price

            result = branch_and_price(decomposition, options, monitor, point)
        elif heuristic is not None:
            from exactlp.heuristics.models.solve import search_model

            is_timed = read_time_limit(time_limit) is not None
            result, _ = search_model(
                model, heuristic, seed, evaluations, is_timed, options, monitor, point
            )
        else:
            with workers as (executor, jobs):
                options = replace(options, jobs=jobs)
                result = branch_and_cut(model, options, monitor, statuses, point, executor)
    else:
        result = _solve_linear(model, statuses, hint, method, rule, monitor)
    if result.status == "infeasible" and separate is None:
        from exactlp.infeasibility import diagnosed

        result = diagnosed(model, result, use_floats=hint, monitor=monitor)
    monitor.finish()
    return result


def _solve_linear(
    model: Model,
    start: list[BasisStatus] | None,
    use_floats: bool,
    method: Method,
    rule: RuleName,
    monitor: Monitor,
) -> Result:
    monitor.set_phase("setup")
    with paused_collector():
        lp = ComputationalForm.from_model(model, monitor.lenient_tick(may_stop=False))
        outcome = solve_lp(
            lp, start, use_floats=use_floats, method=method, rule=rule, monitor=monitor
        )
        nonzeros = lp.nonzeros
        del lp  # its memory serves the certificate
        release_freed_memory(nonzeros)
        relaxed, pivots = model.has_integers, monitor.pivots
        return certify(
            model, outcome, relaxed=relaxed, pivots=pivots, monitor=monitor, may_stop=True
        )


def _workers(
    executor: Executor | None, jobs: int | None
) -> AbstractContextManager[tuple[Executor | None, int]]:
    if executor is None and jobs is None:
        return nullcontext((None, 1))
    from exactlp.core.workers import require_workers, sharing

    require_workers(executor, jobs)
    return sharing(executor, jobs)


def _read_start(
    model: Model, start: object, *, takes_point: bool
) -> tuple[Basis | None, dict[str, mpq] | None]:
    if isinstance(start, Result):
        return start.basis, start.x
    if start is None or isinstance(start, Basis):
        return start, None
    if not takes_point or not isinstance(start, Mapping):
        raise InputError(
            "start must be a Result or a Basis, or for an integer program a point by name, "
            f"not {excerpt(repr(start))}"
        )
    for name in start:
        if name not in model.variables:
            raise InputError(f"start gives a value to {excerpt(repr(name))}, which is no variable")
    return None, dict(zip(start, NumberReader("decimal").many(list(start.values()))))
