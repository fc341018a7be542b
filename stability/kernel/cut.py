"""The one kernel: what lies below a plane in a closed mesh. It serves hull, tanks and flooded spaces.

Faces are clipped and summed as tetrahedra from a point in the plane, so the cut needs no cap. The
waterplane comes from the clipped edges by Green's theorem.
"""

import math
from typing import NamedTuple

from stability.kernel.compiler import compiled
from stability.kernel.frame import Floats, Frame, Integers, Vector, dot, spread
from stability.kernel.shapes import (
    CENTRE,
    FIRST_NODE,
    HALF,
    LEAVES,
    SUM_D,
    SUM_DS,
    SUM_N,
    SUM_SN,
    A,
    B,
    C,
    Shapes,
    faces_of,
    past,
)

CLEAR = 1e-9  # m: a box this near the plane is opened, so that rounding cannot lose an edge
LEVEL_TOLERANCE = 1e-5  # m


class Cut(NamedTuple):
    """Moments in a frame's axes, u across, v along and w up, about the vessel's origin."""

    level: float  # the plane is up·p = level
    volume: float
    volume_u: float
    volume_v: float
    volume_w: float
    area: float
    area_u: float
    area_v: float
    area_uu: float
    area_uv: float
    area_vv: float


@compiled
def nothing(level: float) -> Cut:
    return Cut(level, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@compiled
def add(total: Cut, part: Cut, times: float) -> Cut:
    return Cut(
        total.level,
        total.volume + times * part.volume,
        total.volume_u + times * part.volume_u,
        total.volume_v + times * part.volume_v,
        total.volume_w + times * part.volume_w,
        total.area + times * part.area,
        total.area_u + times * part.area_u,
        total.area_v + times * part.area_v,
        total.area_uu + times * part.area_uu,
        total.area_uv + times * part.area_uv,
        total.area_vv + times * part.area_vv,
    )


@compiled
def _tetrahedron(a: Vector, b: Vector, c: Vector) -> Cut:
    """From the point u = v = 0 in the plane to a face whose heights are taken from the plane."""
    volume = (
        a[0] * (b[1] * c[2] - b[2] * c[1])
        + a[1] * (b[2] * c[0] - b[0] * c[2])
        + a[2] * (b[0] * c[1] - b[1] * c[0])
    ) * (1 / 6)
    u, v, w = a[0] + b[0] + c[0], a[1] + b[1] + c[1], a[2] + b[2] + c[2]
    return Cut(0.0, volume, volume * u / 4, volume * v / 4, volume * w / 4, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@compiled
def _tip(a: Vector, b: Vector, c: Vector) -> Cut:
    """The corner `a` that the plane cuts off a face, with that edge's share of the waterplane."""
    to_b, to_c = a[2] / (a[2] - b[2]), a[2] / (a[2] - c[2])
    pu, pv = a[0] + to_b * (b[0] - a[0]), a[1] + to_b * (b[1] - a[1])
    qu, qv = a[0] + to_c * (c[0] - a[0]), a[1] + to_c * (c[1] - a[1])
    area = (qu * pv - pu * qv) / 2
    volume = -a[2] * area * (1 / 3)
    return Cut(
        0.0,
        volume,
        volume * (a[0] + pu + qu) / 4,
        volume * (a[1] + pv + qv) / 4,
        volume * a[2] / 4,
        area,
        area * (pu + qu) * (1 / 3),
        area * (pv + qv) * (1 / 3),
        area * (pu * pu + pu * qu + qu * qu) * (1 / 6),
        area * (2 * (pu * pv + qu * qv) + pu * qv + qu * pv) * (1 / 12),
        area * (pv * pv + pv * qv + qv * qv) * (1 / 6),
    )


@compiled
def cut(shapes: Shapes, body: int, frame: Frame, level: float) -> Cut:
    faces, nodes, trees = shapes
    across, along, up = frame
    total = nothing(level)
    volume = x = y = z = 0.0  # of whole branches: 6 × volume and 24 × moments, in vessel axes
    node = 1
    while node:
        row = trees[body, FIRST_NODE] + node
        height, reach = dot(up, nodes, row, CENTRE) - level, spread(up, nodes, row, HALF) + CLEAR
        if height < -reach:
            volume += nodes[row, SUM_D] - level * dot(up, nodes, row, SUM_N)
            x += nodes[row, SUM_DS] - level * dot(up, nodes, row, SUM_SN)
            y += nodes[row, SUM_DS + 1] - level * dot(up, nodes, row, SUM_SN + 3)
            z += nodes[row, SUM_DS + 2] - level * dot(up, nodes, row, SUM_SN + 6)
        elif height < reach:
            if node < trees[body, LEAVES]:
                node *= 2
                continue
            first, last = faces_of(trees, body, node)
            for face in range(first, last):
                height_a = dot(up, faces, face, A) - level
                height_b = dot(up, faces, face, B) - level
                height_c = dot(up, faces, face, C) - level
                wet_a, wet_b, wet_c = height_a < 0, height_b < 0, height_c < 0
                wet = int(wet_a) + int(wet_b) + int(wet_c)
                if wet == 0:
                    continue
                a = dot(across, faces, face, A), dot(along, faces, face, A), height_a
                b = dot(across, faces, face, B), dot(along, faces, face, B), height_b
                c = dot(across, faces, face, C), dot(along, faces, face, C), height_c
                if wet > 1:
                    total = add(total, _tetrahedron(a, b, c), 1.0)
                if wet < 3:
                    if wet_a == wet_c:  # turn the face until `a` is alone on its side
                        a, b, c = b, c, a
                    elif wet_a == wet_b:
                        a, b, c = c, a, b
                    total = add(total, _tip(a, b, c), 1.0 if wet == 1 else -1.0)
        node = past(node)
    u = (across[0] * x + across[1] * y + across[2] * z) / 24
    v = (along[0] * x + along[1] * y + along[2] * z) / 24
    w = (up[0] * x + up[1] * y + up[2] * z + level * volume) / 24 + level * total.volume
    return add(total, Cut(level, volume / 6, u, v, w, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), 1.0)


@compiled
def fill(shapes: Shapes, bodies: Integers, densities: Floats, frame: Frame, mass: float, guess: float) -> Cut:
    """Cut the bodies, each weighted by its density, at the level below which they hold `mass`.

    The first body contains the others. Newton's method is kept inside a bracket, because a
    waterplane can jump or vanish. The level is NaN where the bodies cannot hold that much.
    """
    root = shapes.trees[bodies[0], FIRST_NODE] + 1
    middle, reach = dot(frame.up, shapes.nodes, root, CENTRE), spread(frame.up, shapes.nodes, root, HALF)
    low, high = middle - reach, middle + reach
    level = guess if low < guess < high else middle
    for attempt in range(100):
        total = nothing(level)
        for index in range(len(bodies)):
            total = add(total, cut(shapes, bodies[index], frame, level), densities[index])
        missing = mass - total.volume
        if abs(missing) <= 1e-12 * mass:
            return total
        rise = missing / total.area if total.area > 1e-9 else math.inf
        if abs(rise) < LEVEL_TOLERANCE:  # add the last thin layer without another cut
            u, v, w = rise * total.area_u, rise * total.area_v, missing * (level + rise / 2)
            return add(Cut(level + rise, missing, u, v, w, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), total, 1.0)
        low, high = (level, high) if missing > 0 else (low, level)
        level = level + rise if low < level + rise < high and attempt < 30 else (low + high) / 2
    return nothing(math.nan)
