"""Solids: the primitives that a vessel is drawn with, and their unions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from stability.kernel.frame import Floats, Integers, Vector

Span = tuple[float, float]
CYLINDER_SIDES = 32  # of the same area as the circle; the mean width is then 0.16% too large


class GeometryError(ValueError):
    """A shape that does not enclose a volume. The message says why."""


@dataclass(frozen=True, eq=False)
class Solid:
    manifold: Any

    @cached_property
    def triangles(self) -> Floats:
        return _triangles(self.manifold.to_mesh64())

    @cached_property
    def volume(self) -> float:
        return float(self.manifold.volume())

    @cached_property
    def centroid(self) -> Floats:
        corners = self.triangles - self.low
        volumes = np.linalg.det(corners)
        return np.asarray(self.low + volumes @ corners.sum(axis=1) / (4 * volumes.sum()))

    @cached_property
    def low(self) -> Floats:
        return np.array(self.manifold.bounding_box()[:3])

    @cached_property
    def high(self) -> Floats:
        return np.array(self.manifold.bounding_box()[3:])

    def __and__(self, other: "Solid") -> "Solid":
        return Solid(self.manifold ^ other.manifold)


def box(x: Span, y: Span, z: Span) -> Solid:
    return prism([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], z)


def prism(outline: Sequence[Span], z: Span) -> Solid:
    """An upright prism. The outline may run either way round."""
    corners = np.array(outline, dtype=float)
    x, y = corners.T
    area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    section = CrossSection([corners if area > 0 else corners[::-1]])
    if area == 0 or not math.isclose(section.area(), abs(area), rel_tol=1e-6):
        raise GeometryError("its outline crosses itself or encloses no area")
    return _snapped(Manifold.extrude(section, z[1] - z[0]).translate((0, 0, z[0])))


def cylinder(start: Vector, end: Vector, diameter: float) -> Solid:
    length = math.dist(start, end)
    if length == 0:
        raise GeometryError("its cylinder starts and ends at the same point")
    axis = np.subtract(end, start) / length
    side = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    side /= np.linalg.norm(side)
    sector = 2 * math.pi / CYLINDER_SIDES
    radius = diameter / 2 * math.sqrt(sector / math.sin(sector))
    placing = np.column_stack([side, np.cross(axis, side), axis, start])
    return _snapped(Manifold.cylinder(length, radius, radius, CYLINDER_SIDES).transform(placing))


def polyhedron(vertices: Floats, faces: Integers) -> Solid:
    """One closed shell, wound outward. `meshes.enclosed_by` takes meshes as they come."""
    mesh = Mesh64(np.ascontiguousarray(vertices, np.float64), np.ascontiguousarray(faces, np.uint64))
    return Solid(Manifold(mesh))


def union(solids: Sequence[Solid]) -> Solid:
    return Solid(Manifold.batch_boolean([solid.manifold for solid in solids], OpType.Add))


def outer_faces(solids: Sequence[Solid]) -> tuple[Floats, Integers]:
    """The triangles of the union, and for each the index of the solid that it came from."""
    marked = [solid.manifold.as_original() for solid in solids]
    index_of = {manifold.original_id(): index for index, manifold in enumerate(marked)}
    mesh = Manifold.batch_boolean(marked, OpType.Add).to_mesh64()
    runs = np.diff(mesh.run_index).astype(np.int64) // 3
    return _triangles(mesh), np.repeat([index_of[mark] for mark in mesh.run_original_id], runs)


def _triangles(mesh: Any) -> Floats:
    return np.array(mesh.vert_properties[:, :3][mesh.tri_verts], dtype=np.float64)


def _snapped(manifold: Any) -> Solid:
    # Solids drawn to touch must touch: a gap of one rounding error would let the wind in.
    return Solid(manifold.warp_batch(lambda points: np.round(points, 9)))
