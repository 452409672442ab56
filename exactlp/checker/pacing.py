"""Lets a caller show progress, or give up, during a long check. It has no say in the verdict."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

Item = TypeVar("Item")

TICK: ContextVar[Callable[[], object] | None] = ContextVar("tick", default=None)

# A batch has at least so many items, and more if there would be far more batches than this.
_BATCH, _BATCHES = 32, 2000


def paced(items: Collection[Item]) -> Iterable[Item]:
    """All of the items, with a call of the caller's function after each batch."""
    tick = TICK.get()
    if tick is None or len(items) <= _BATCH:
        return items
    return chain.from_iterable(_batches(items, tick))


def _batches(items: Collection[Item], tick: Callable[[], object]) -> Iterator[Iterator[Item]]:
    rest, size = iter(items), max(_BATCH, len(items) // _BATCHES)
    for _ in range(len(items) // size):
        yield islice(rest, size)
        tick()
    yield rest
