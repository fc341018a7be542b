"""Solids: the primitives that a vessel is drawn with, and their unions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from stability.kernel.frame import Floats, Integers, Vector

Span = tuple[float, float]
SPECK = 0.01  # m
CYLINDER_SIDES = 32  # of the same area as the circle; the mean width is then 0.16% too large


class GeometryError(ValueError):
    """A shape that does not enclose a volume. The message says why."""


@dataclass(frozen=True, eq=False)
class Solid:
    """A closed mesh, wound outward. `meshes.enclosed_by` makes one from triangles as they come."""

    vertices: Floats
    faces: Integers

    @classmethod
    def of(cls, manifold: Any) -> "Solid":
        mesh = manifold.to_mesh64()
        return cls(np.array(mesh.vert_properties[:, :3], np.float64), np.array(mesh.tri_verts, np.int64))

    @property
    def manifold(self) -> Any:
        """A copy for manifold3d to work on."""
        return Manifold(
            Mesh64(np.ascontiguousarray(self.vertices), np.ascontiguousarray(self.faces, np.uint64))
        )

    @property
    def triangles(self) -> Floats:
        return self.vertices[self.faces]

    @cached_property
    def volume(self) -> float:
        return float(np.linalg.det(self.triangles - self.low).sum() / 6) if len(self.faces) else 0.0

    @cached_property
    def centroid(self) -> Floats:
        corners = self.triangles - self.low
        return np.asarray(self.low + np.linalg.det(corners) @ corners.sum(axis=1) / (24 * self.volume))

    @cached_property
    def low(self) -> Floats:
        return np.asarray(self.vertices.min(axis=0))

    @cached_property
    def high(self) -> Floats:
        return np.asarray(self.vertices.max(axis=0))

    def holds(self, point: Vector) -> bool:
        """Whether a point is inside it, or within a centimetre of that."""
        near = (self.low - SPECK <= point).all() and (self.high + SPECK >= point).all()
        return bool(near) and _holds(self, (*point,))

    def moved(self, by: Floats) -> "Solid":
        return Solid(self.vertices + by, self.faces)

    def mirrored(self) -> "Solid":
        """On the other side of the centreline."""
        return Solid(self.vertices * (1, -1, 1) + 0.0, self.faces[:, ::-1])

    def without(self, other: "Solid") -> "Solid":
        return Solid.of(self.manifold - other.manifold)

    def pieces(self) -> list["Solid"]:
        """Those that do not touch each other, from forward, and from port."""
        pieces = [Solid.of(piece) for piece in self.manifold.decompose()]
        pieces = [piece for piece in pieces if piece.volume > 1e-6 * self.volume]
        return sorted(pieces, key=lambda piece: (-piece.centroid[:2].round(2)).tolist())

    def clip(self, others: Iterable["Solid"]) -> list["Solid"]:
        """The part of each that lies inside this one."""
        manifold = self.manifold
        return [Solid.of(manifold ^ other.manifold) for other in others]


@lru_cache(maxsize=1024)
def _holds(solid: Solid, point: Vector) -> bool:
    return solid.clip([box_around(point, (2 * SPECK, 2 * SPECK, 2 * SPECK))])[0].volume > 0


def box(x: Span, y: Span, z: Span) -> Solid:
    return prism([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], z)


def box_around(centre: Floats | Vector, size: Floats | Vector) -> Solid:
    x, y, z = (
        (middle - length / 2, middle + length / 2) for middle, length in zip(centre, size, strict=True)
    )
    return box(x, y, z)


def rounded_box(x: Span, y: Span, z: Span, radius: float, along: str) -> Solid:
    """Make a box whose four edges along one axis are rounded."""
    spans = {"x": x, "y": y, "z": z}
    length = spans.pop(along)
    (left, right), (low, high) = spans.values()
    if 2 * radius > min(right - left, high - low) * (1 + 1e-9):
        raise GeometryError(f"its radius is more than half its size in {' or '.join(spans)}")
    sides = CYLINDER_SIDES // 4
    sector = math.pi / 2 / sides
    # An arc's ends lie on the box. Its other corners stand out, so that it has the area of a true arc.
    inner = sides - 2
    bulge = (math.sqrt(1 + inner * math.pi / 2 / math.sin(sector)) - 1) / inner
    reach = radius * np.array([1, *[bulge] * (sides - 1), 1])
    centres = [(right - radius, high - radius), (left + radius, high - radius)]
    centres += [(left + radius, low + radius), (right - radius, low + radius)]
    outline: list[Span] = []
    for quarter, (u, v) in enumerate(centres):
        angles = quarter * math.pi / 2 + sector * np.arange(sides + 1)
        outline += zip(u + reach * np.cos(angles), v + reach * np.sin(angles), strict=True)
    return prism(outline, length, along)


def prism(outline: Sequence[Span], span: Span, along: str = "z", taper: float = 1.0) -> Solid:
    """Extrude an outline along one axis. It is given in the other two, in their order, and either way round.

    The high end is `taper` times the size of the low one, about the middle of the outline.
    """
    corners = np.array(outline, dtype=float)
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2 if taper != 1 else np.zeros(2)
    corners -= middle
    u, v = corners.T
    area = (u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2
    section = CrossSection([corners if area > 0 else corners[::-1]])
    if area == 0 or not math.isclose(section.area(), abs(area), rel_tol=1e-6):
        raise GeometryError("its outline crosses itself or encloses no area")
    upright = Manifold.extrude(section, span[1] - span[0], scale_top=(taper, taper))
    turned = np.eye(3, 4)[{"x": [2, 0, 1], "y": [0, 2, 1], "z": [0, 1, 2]}[along]]
    return _snapped(upright.translate((*middle, span[0])).transform(turned))


def cylinder(start: Vector, end: Vector, diameter: float) -> Solid:
    return cone(start, end, (diameter, diameter))


def cone(start: Vector, end: Vector, diameters: Span) -> Solid:
    """Make a cone or a part of one, from the diameters at its two ends."""
    if diameters[0] == 0 < diameters[1]:
        return cone(end, start, (diameters[1], 0.0))
    length = math.dist(start, end)
    if length == 0:
        raise GeometryError("its axis starts and ends at the same point")
    axis = np.subtract(end, start) / length
    side = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    side /= np.linalg.norm(side)
    sector = 2 * math.pi / CYLINDER_SIDES
    first, last = (diameter / 2 * math.sqrt(sector / math.sin(sector)) for diameter in diameters)
    placing = np.column_stack([side, np.cross(axis, side), axis, start])
    return _snapped(Manifold.cylinder(length, first, last, CYLINDER_SIDES).transform(placing))


def union(solids: Sequence[Solid]) -> Solid:
    return Solid.of(Manifold.batch_boolean([solid.manifold for solid in solids], OpType.Add))


def outer_faces(solids: Sequence[Solid]) -> tuple[Floats, Integers]:
    """The triangles of the union, and for each the index of the solid that it came from."""
    marked = [solid.manifold.as_original() for solid in solids]
    index_of = {manifold.original_id(): index for index, manifold in enumerate(marked)}
    mesh = Manifold.batch_boolean(marked, OpType.Add).to_mesh64()
    runs = np.diff(mesh.run_index).astype(np.int64) // 3
    triangles = np.array(mesh.vert_properties[:, :3][mesh.tri_verts], np.float64)
    return triangles, np.repeat([index_of[mark] for mark in mesh.run_original_id], runs)


def _snapped(manifold: Any) -> Solid:
    # Solids drawn to touch must touch: a gap of one rounding error would let the wind in.
    solid = Solid.of(manifold)
    return Solid(solid.vertices.round(9), solid.faces)
