"""The wind's heeling moment at one attitude, by the method of 46 CFR 174.055."""

import math
from typing import NamedTuple

import numpy as np

from stability.kernel.compiler import compiled
from stability.kernel.frame import Floats, Frame, dot, spread
from stability.kernel.shapes import (
    CENTRE,
    FIRST_LEAF,
    FIRST_NODE,
    HALF,
    LEAVES,
    NORMAL,
    NORMAL_HALF,
    SUM_N,
    SUM_SN,
    WEIGHT,
    WIDTH,
    A,
    B,
    C,
    Shapes,
    corner,
    past,
)

SAILS, UNDERWATER = 0, 1  # the two bodies of a Heeling's shapes
EDGE_ON = 1e-12


class Heeling(NamedTuple):
    """What heels the vessel: wind on its shapes, plus any arm that is simply given."""

    shapes: Shapes  # the sails' faces are weighted by Cs
    dry_bands: Floats  # rows of (from, to, Ch), in height above the water
    wet_bands: Floats
    pressure: float  # t/m²
    steady_arm: float  # m
    # A booklet's moments at 1 t/m², in place of the shapes: a row of heels, then a row for each direction.
    table: Floats = np.empty((0, 0))
    beside_table: bool = False  # the shapes are of deck cargo, whose moment is added to the table's


@compiled
def _part_below(height: float, low: float, middle: float, high: float) -> tuple[float, float]:
    """The share of a triangle below `height` and its moment of height, from its corners' heights."""
    at = min(max(height, low), high)
    lower = (height <= low) | (at < middle)  # the plane cuts off the lowest corner, not the highest
    end = low if lower else high
    tip = (at - end) ** 2 / max(abs(middle - end) * (high - low), 1e-30)
    tip_moment = tip * (end + 2 * at) / 3
    return (tip, tip_moment) if lower else (1 - tip, (low + middle + high) / 3 - tip_moment)


@compiled
def _band_of(bands: Floats, height: float) -> int:
    """The first band that reaches above `height`, or else the last."""
    band = 0
    while band < len(bands) - 1 and bands[band, 1] <= height:
        band += 1
    return band


@compiled
def _faces_between(
    leaf: Floats, frame: Frame, level: float, bottom: float, top: float
) -> tuple[float, float]:
    """The projected area of what looks upwind between two heights, and its moment about the water."""
    _, along, up = frame
    area = moment = 0.0
    for face in range(leaf.shape[1]):
        a, b, c = (
            corner(up, leaf, A, face) - level,
            corner(up, leaf, B, face) - level,
            corner(up, leaf, C, face) - level,
        )
        start = corner(along, leaf, A, face)
        to_b, to_c = corner(along, leaf, B, face) - start, corner(along, leaf, C, face) - start
        projected = max(leaf[WEIGHT, face] * (to_c * (b - a) - to_b * (c - a)) / 2, 0.0)
        low, middle, high = min(a, b, c), max(min(a, b), min(max(a, b), c)), max(a, b, c)
        under, under_moment = _part_below(bottom, low, middle, high)
        up_to, up_to_moment = _part_below(top, low, middle, high)
        area += projected * (up_to - under)
        moment += projected * (up_to_moment - under_moment)
    return area, moment


@compiled
def exposure(shapes: Shapes, body: int, frame: Frame, level: float, bands: Floats) -> tuple[float, float]:
    """Σ coefficient × projected area of the faces that look upwind, and its moment about the water."""
    leaves, nodes, trees = shapes
    across, up = frame.across, frame.up
    area = moment = 0.0
    node = 1
    while node:
        row = trees[body, FIRST_NODE] + node
        height, reach = dot(up, nodes, row, CENTRE) - level, spread(up, nodes, row, HALF)
        facing, swing = dot(across, nodes, row, NORMAL), spread(across, nodes, row, NORMAL_HALF)
        low, high = height - reach, height + reach
        if high > bands[0, 0] and low < bands[-1, 1] and facing - swing < -EDGE_ON:
            band = _band_of(bands, low)
            if facing + swing < EDGE_ON and bands[band, 0] <= low and high <= bands[band, 1]:
                projected = -dot(across, nodes, row, SUM_N) / 2
                area += bands[band, 2] * projected
                moment -= bands[band, 2] * projected * level
                for axis in range(3):
                    moment -= bands[band, 2] * up[axis] * dot(across, nodes, row, SUM_SN + 3 * axis) / 6
            elif node < trees[body, WIDTH]:
                node *= 2
                continue
            elif node - trees[body, WIDTH] < trees[body, LEAVES]:
                leaf = leaves[trees[body, FIRST_LEAF] + node - trees[body, WIDTH]]
                while band < len(bands) and bands[band, 0] < high:
                    in_band, its_moment = _faces_between(leaf, frame, level, bands[band, 0], bands[band, 1])
                    area, moment = area + bands[band, 2] * in_band, moment + bands[band, 2] * its_moment
                    band += 1
        node = past(node)
    return area, moment


@compiled
def _tabulated(table: Floats, frame: Frame) -> float:
    """Between the nearest rows and columns. Rows run from 0° to 360°; the last heel holds beyond it."""
    x, y, z = frame.across
    over = -1.0 if frame.up[2] < 0 else 1.0
    toward = math.degrees(math.atan2(-y * over, x * over)) % 360
    heel = abs(math.degrees(math.atan2(z, over * math.hypot(x, y))))
    row = column = 1
    while row < len(table) - 2 and table[row + 1, 0] < toward:
        row += 1
    while column < table.shape[1] - 2 and table[0, column + 1] < heel:
        column += 1
    down = (toward - table[row, 0]) / (table[row + 1, 0] - table[row, 0])
    along = min((heel - table[0, column]) / (table[0, column + 1] - table[0, column]), 1.0)
    near = table[row, column] + along * (table[row, column + 1] - table[row, column])
    far = table[row + 1, column] + along * (table[row + 1, column + 1] - table[row + 1, column])
    return float(near + down * (far - near))


@compiled
def heeling_arm(heeling: Heeling, frame: Frame, level: float, displacement: float) -> float:
    if math.isnan(level):
        return math.nan
    if heeling.pressure == 0:
        return heeling.steady_arm
    arm = heeling.steady_arm
    if len(heeling.table):
        arm += heeling.pressure * _tabulated(heeling.table, frame) / displacement
        if not heeling.beside_table:
            return arm
    area, moment = exposure(heeling.shapes, SAILS, frame, level, heeling.dry_bands)
    wet_area, wet_moment = exposure(heeling.shapes, UNDERWATER, frame, level, heeling.wet_bands)
    centre_of_lateral_resistance = wet_moment / wet_area
    wind_moment = heeling.pressure * (moment - area * centre_of_lateral_resistance)
    return arm + wind_moment / displacement
