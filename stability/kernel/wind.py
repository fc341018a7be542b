"""The wind's heeling moment at one attitude, by the method of 46 CFR 174.055."""

import math
from typing import NamedTuple

from stability.kernel.compiler import compiled
from stability.kernel.frame import Floats, Frame, dot, spread
from stability.kernel.shapes import (
    CENTRE,
    FIRST_NODE,
    HALF,
    LEAVES,
    NORMAL,
    NORMAL_HALF,
    SUM_N,
    SUM_SN,
    WEIGHT,
    A,
    B,
    C,
    Shapes,
    faces_of,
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


@compiled
def _part_below(height: float, low: float, middle: float, high: float) -> tuple[float, float]:
    """The share of a triangle below `height` and its moment of height, from its corners' heights."""
    if height <= low:
        return 0.0, 0.0
    centroid = (low + middle + high) / 3
    if height >= high:
        return 1.0, centroid
    if height <= middle:
        tip = (height - low) ** 2 / ((middle - low) * (high - low))
        return tip, tip * (low + 2 * height) / 3
    tip = (high - height) ** 2 / ((high - middle) * (high - low))
    return 1 - tip, centroid - tip * (high + 2 * height) / 3


@compiled
def _band_of(bands: Floats, height: float) -> int:
    """The first band that reaches above `height`, or else the last."""
    band = 0
    while band < len(bands) - 1 and bands[band, 1] <= height:
        band += 1
    return band


@compiled
def _face_exposure(
    faces: Floats, face: int, frame: Frame, level: float, bands: Floats
) -> tuple[float, float]:
    a = dot(frame.up, faces, face, A) - level
    b = dot(frame.up, faces, face, B) - level
    c = dot(frame.up, faces, face, C) - level
    start = dot(frame.along, faces, face, A)
    to_b, to_c = dot(frame.along, faces, face, B) - start, dot(frame.along, faces, face, C) - start
    projected = faces[face, WEIGHT] * (to_c * (b - a) - to_b * (c - a)) / 2
    area = moment = 0.0
    if projected > 0:  # it looks upwind
        low, middle, high = min(a, b, c), max(min(a, b), min(max(a, b), c)), max(a, b, c)
        band = _band_of(bands, low)
        share_under, moment_under = _part_below(bands[band, 0], low, middle, high)
        while band < len(bands) and bands[band, 0] < high:
            share, share_moment = _part_below(bands[band, 1], low, middle, high)
            area += bands[band, 2] * (share - share_under)
            moment += bands[band, 2] * (share_moment - moment_under)
            share_under, moment_under, band = share, share_moment, band + 1
    return projected * area, projected * moment


@compiled
def exposure(shapes: Shapes, body: int, frame: Frame, level: float, bands: Floats) -> tuple[float, float]:
    """Σ coefficient × projected area of the faces that look upwind, and its moment about the water."""
    faces, nodes, trees = shapes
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
            elif node < trees[body, LEAVES]:
                node *= 2
                continue
            else:
                first, last = faces_of(trees, body, node)
                for face in range(first, last):
                    face_area, face_moment = _face_exposure(faces, face, frame, level, bands)
                    area, moment = area + face_area, moment + face_moment
        node = past(node)
    return area, moment


@compiled
def heeling_arm(heeling: Heeling, frame: Frame, level: float, displacement: float) -> float:
    if math.isnan(level):
        return math.nan
    if heeling.pressure == 0:
        return heeling.steady_arm
    area, moment = exposure(heeling.shapes, SAILS, frame, level, heeling.dry_bands)
    wet_area, wet_moment = exposure(heeling.shapes, UNDERWATER, frame, level, heeling.wet_bands)
    centre_of_lateral_resistance = wet_moment / wet_area
    wind_moment = heeling.pressure * (moment - area * centre_of_lateral_resistance)
    return heeling.steady_arm + wind_moment / displacement
