"""Find the worst direction to the degree, without trying all 360 or assuming any symmetry."""

import math
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

Item = TypeVar("Item")
Result = TypeVar("Result")


class Search(Enum):
    ROUGH = auto()  # a few directions: enough to rank conditions, never to judge one
    FAST = auto()
    EXHAUSTIVE = auto()  # every degree


@dataclass(frozen=True)
class Scope:
    """How much of a question is being asked."""

    search: Search = Search.FAST
    toward: int | None = None  # one direction alone
    knots: float | None = None  # in place of the rules' own intact wind

    def directions(self, grid: int) -> Sequence[int]:
        if self.toward is not None:
            return [self.toward]
        return range(0, 360, {Search.ROUGH: 45, Search.FAST: grid, Search.EXHAUSTIVE: 1}[self.search])


EVERYTHING = Scope()
ROUGHLY = Scope(Search.ROUGH)


class Sweep(Generic[Result]):
    """Results by whole degree of direction, starting from an even grid and filled in where it matters."""

    def __init__(
        self, calculate: Callable[[Sequence[int]], Sequence[Result]], grid: int, scope: Scope
    ) -> None:
        self._calculate = calculate
        self._refining = scope.search is Search.FAST and scope.toward is None
        self.results: dict[int, Result] = {}
        self._add(scope.directions(grid))

    def _add(self, directions: Sequence[int]) -> None:
        self.results.update(zip(directions, self._calculate(directions), strict=True))

    def refine(
        self, measure: Callable[[Result], ArrayLike], tolerance: float, below: float = math.inf
    ) -> None:
        """Halve every gap that could hide a value lower than the least so far, and lower than `below`.

        A measure may give several values, such as the height of each opening. Each is smooth where
        their least is not, so each is bounded by itself. Infinity means "does not apply".
        """
        measured: dict[int, ArrayLike] = {}
        while self._refining:
            measured |= {t: measure(result) for t, result in self.results.items() if t not in measured}
            directions = np.array(sorted(measured))
            values = np.array([measured[toward] for toward in directions]).reshape(len(directions), -1)
            ring = np.arange(-1, len(directions) + 2) % len(directions)  # one more on either side
            gaps, values = np.diff(directions[ring]) % 360, values[ring]
            with np.errstate(invalid="ignore"):
                slopes = np.diff(values, axis=0) / gaps[:, None]
            edge = np.isinf(slopes[1:-1])  # the measure stops applying somewhere in this gap
            slopes[~np.isfinite(slopes)] = 0
            # Between two samples a measure can sag no further than a sharp V with the same bend.
            bends = np.abs(np.diff(slopes, axis=0))
            floor = (
                np.minimum(values[1:-2], values[2:-1])
                - np.maximum(bends[:-1], bends[1:]) * gaps[1:-1, None] / 2
            )
            could_hide = (floor < min(values.min() - tolerance, below)) | edge
            halve = could_hide.any(axis=1) & (gaps[1:-1] > 1)
            if not halve.any():
                return
            self._add(((directions + gaps[1:-1] // 2) % 360)[halve].tolist())

    def least(self, measure: Callable[[Result], float]) -> Result:
        """Of two results that differ only by rounding, the one in the first direction."""
        return min((self.results[t] for t in sorted(self.results)), key=lambda r: round(measure(r), 6))


_thread = threading.local()


def on_all_cores(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    if getattr(_thread, "alone", False):
        return [work(item) for item in items]
    return list(_pool().map(work, items))


@contextmanager
def one_core() -> Iterator[None]:
    """For work that can wait, and must not queue ahead of work that cannot."""
    before, _thread.alone = getattr(_thread, "alone", False), True
    try:
        yield
    finally:
        _thread.alone = before


@cache
def _pool() -> ThreadPoolExecutor:
    # A worker that waited for its own pool would deadlock, so workers share nothing out.
    return ThreadPoolExecutor(min(os.cpu_count() or 1, 4), "kernel", lambda: setattr(_thread, "alone", True))


os.register_at_fork(after_in_child=_pool.cache_clear)  # threads do not survive a fork
