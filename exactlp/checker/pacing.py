"""Lets a caller show progress, or give up, during a long check. It has no say in the verdict."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

Item = TypeVar("Item")

TICK: ContextVar[Callable[[], object] | None] = ContextVar("tick", default=None)

_BATCH = 32


def paced(items: Collection[Item]) -> Iterable[Item]:
    """All of the items, with a call of the caller's function before every few."""
    tick = TICK.get()
    if tick is None or len(items) <= _BATCH:
        return items
    return chain.from_iterable(_batches(iter(items), tick))


def _batches(items: Iterator[Item], tick: Callable[[], object]) -> Iterator[list[Item]]:
    while batch := list(islice(items, _BATCH)):
        tick()
        yield batch
