"""The linear programme that chooses the tanks, solved by HiGHS. Its costs are in tonnes pumped."""

import ctypes
import math
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from stability.ballasting.plant import TRACE
from stability.ballasting.ways import Ways
from stability.kernel.frame import Floats

TIDINESS = 0.06  # of the least that could be pumped: the most that is spent on fewer tanks, and fewer slack
WORTH_PUMPING = 0.5  # m: in seeking the lowest G, a tonne is moved only if it comes down by more than this
MOST_NODES = 20  # of the search. Unlike a limit on time, it gives the same plan on any machine.


@dataclass(frozen=True)
class Model:
    """Mass and the two moments: `rows` times the m³ that each tank gains should come to `wanted`."""

    rows: Floats
    wanted: Floats
    tolerance: Floats


class Programme:
    def __init__(self, ways: Ways, most_rise: float = math.inf, lowest: bool = False) -> None:
        """`most_rise` bounds the t·m that G may rise by, with these tanks' free surfaces counted in."""
        self._ways, self._most_rise, self._lowest = ways, most_rise, lowest
        # The variables: m³ each way, errors over and under, and three switches for each tank.
        ends = np.cumsum([0, len(ways.all), 3, 3, *[len(ways.held)] * 3]).tolist()
        self._flows, self._over, self._under, self._touched, self._slack, self._full = map(
            slice, ends, ends[1:]
        )
        self._size = ends[-1]

    def least(self, model: Model) -> Floats | None:
        """The m³ each way that pump least."""
        return self._solved(model, self._costs(model), self._bounds(model))

    def tidiest(self, model: Model, least: Floats) -> Floats:
        """For a little more pumping than the least, the fewest tanks touched and left slack."""
        ways, costs, pumped = self._ways, self._costs(model), float(self._ways.pumped @ least)
        costs[self._touched] += (bother := max(0.01 * pumped, 0.01 * float(ways.capacity.mean())))
        costs[self._slack] += bother
        for most in (math.inf,) if self._lowest else ((1 + TIDINESS) * pumped, math.inf):
            thrift = self._constraint([(self._flows, ways.pumped[None])], -math.inf, most)
            if (flows := self._solved(model, costs, self._bounds(model), thrift)) is not None:
                return flows
        return least

    def adjusted(self, model: Model, flows: Floats) -> Floats | None:
        """With the same tanks touched, and the same left full or empty."""
        ways, (low, high) = self._ways, self._bounds(model)
        volumes = ways.held + ways.gains @ flows
        high[self._flows] *= flows > 1e-5
        low[self._slack] = high[self._slack] = ways.slack(volumes)
        low[self._full] = high[self._full] = volumes >= (1 - TRACE) * ways.capacity
        return self._solved(model, self._costs(model), (low, high))

    def _costs(self, model: Model) -> Floats:
        ways, costs = self._ways, np.zeros(self._size)
        levers = np.hypot(*model.rows[1:]) / ways.density
        longest = max(float(levers.max()), 1.0)
        # Of two tanks that would do equally well, the nearer the middle tilts the vessel less on the way.
        costs[self._flows] = ways.pumped * ((1 + 0.004 * levers / longest) @ np.abs(ways.gains))
        # An error costs more than the pumping that would mend it, and less than touching another tank.
        costs[self._over] = costs[self._under] = (1.5, 6 / longest, 6 / longest)
        if self._lowest:
            costs[self._flows] += ways.rise / WORTH_PUMPING
            costs[self._slack] += ways.surface / WORTH_PUMPING
        return costs

    def _bounds(self, model: Model) -> tuple[Floats, Floats]:
        high = np.ones(self._size)
        high[self._flows] = self._ways.reach
        high[self._over] = high[self._under] = model.tolerance
        return np.zeros(self._size), high

    def _constraints(self, model: Model) -> list[LinearConstraint]:
        ways, flows, each = self._ways, self._flows, np.eye(len(self._ways.held))
        errors = [(self._over, -np.eye(3)), (self._under, np.eye(3))]
        share, start = ways.gains / ways.capacity[:, None], ways.held / ways.capacity
        return [
            self._constraint([(flows, model.rows @ ways.gains), *errors], model.wanted, model.wanted),
            self._constraint([(flows, ways.balances)], 0, 0),
            self._constraint(
                [(flows, np.abs(ways.gains) / ways.reach), (self._touched, -each)], -math.inf, 0
            ),
            self._constraint([(flows, share), (self._full, -each)], -start, math.inf),
            self._constraint([(flows, share), (self._full, -each), (self._slack, -each)], -math.inf, -start),
            self._constraint(
                [(flows, ways.rise[None]), (self._slack, ways.surface[None])], -math.inf, self._most_rise
            ),
        ]

    def _constraint(
        self, blocks: list[tuple[slice, Floats]], low: Floats | float, high: Floats | float
    ) -> LinearConstraint:
        matrix = np.zeros((len(blocks[0][1]), self._size))
        for columns, block in blocks:
            matrix[:, columns] = block
        return LinearConstraint(matrix, low, high)

    def _solved(
        self, model: Model, costs: Floats, bounds: tuple[Floats, Floats], thrift: LinearConstraint = None
    ) -> Floats | None:
        """The switches are whole numbers only when there is a limit on pumping to spend on them."""
        whole = np.arange(self._size) >= (self._touched.start if thrift else self._size)
        with _silenced() if thrift else nullcontext():
            found = milp(
                costs,
                constraints=[*self._constraints(model), *([thrift] if thrift else [])],
                integrality=whole,
                bounds=Bounds(*bounds),
                options={"node_limit": MOST_NODES, "mip_rel_gap": 0.02},
            )
        return None if found.x is None else np.clip(found.x[self._flows], 0, self._ways.reach)


standard_output = threading.Lock()  # hold it to print while another thread may be planning


@contextmanager
def _silenced() -> Iterator[None]:
    """HiGHS prints a line of its own when it repairs a whole-number solution, and that would spoil JSON."""
    with standard_output, ExitStack() as stack:
        with suppress(OSError):  # there may be no standard output
            flush = partial(ctypes.CDLL(None).fflush, None)
            flush()
            stack.callback(os.close, kept := os.dup(1))
            stack.callback(os.dup2, kept, 1)
            stack.callback(flush)
            os.dup2(stack.enter_context(Path(os.devnull).open("wb")).fileno(), 1)
        yield
