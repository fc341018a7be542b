"""From a heap of triangles to a solid: repair what is safe to repair, and refuse the rest."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from stability.kernel.frame import Floats, Integers
from stability.solids import GeometryError, Solid, union

WELD_DECIMALS = 6  # corners that agree to a micrometre are one corner


def enclosed_by(triangles: Floats) -> tuple[Solid, list[str]]:
    """The solid inside triangles of shape (faces, 3, 3), and a notice of each repair."""
    if not np.isfinite(triangles).all():
        raise GeometryError("it has a corner that is not a number")
    vertices, faces = _welded(triangles)
    if len(faces) < 4:
        raise GeometryError("it has too few triangles to enclose a volume")
    shell, inverted = _orientation(vertices, faces)
    faces[inverted] = faces[inverted, ::-1]
    by_shell = np.split(faces[np.argsort(shell, kind="stable")], np.cumsum(np.bincount(shell))[:-1])
    # A union, because shells that overlap would otherwise be counted twice.
    solid = union([_shell(vertices, part) for part in by_shell])
    if solid.volume <= 0:
        raise GeometryError("it encloses no volume")
    turned = f"{inverted.sum()} of its {len(faces)} triangles were inside out, and have been turned"
    return solid, [turned] if inverted.any() else []


def _welded(triangles: Floats) -> tuple[Floats, Integers]:
    corners = np.round(triangles.reshape(-1, 3), WELD_DECIMALS) + 0.0  # −0.0 is 0.0
    order = np.lexsort(corners.T)
    new = np.concatenate([[True], np.diff(corners[order], axis=0).any(axis=1)])[: len(order)]
    index = np.empty(len(corners), dtype=np.int64)
    index[order] = np.cumsum(new) - 1
    faces = index.reshape(-1, 3)
    return corners[order][new], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _shell(vertices: Floats, faces: Integers) -> Solid:
    used, renumbered = np.unique(faces, return_inverse=True)
    return Solid(vertices[used], renumbered.reshape(-1, 3))


def _edges(vertices: Floats, faces: Integers) -> tuple[Integers, Integers, Integers]:
    """For each side of each face: the edge it lies on, and which way. Then how many share each edge."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    key = np.minimum(start, end) * len(vertices) + np.maximum(start, end)
    _, edge, sharing = np.unique(key, return_inverse=True, return_counts=True)
    return edge, np.where(start < end, 1, -1), sharing


def _orientation(vertices: Floats, faces: Integers) -> tuple[Integers, np.ndarray]:
    """The shell that each face belongs to, and whether the face is inside out."""
    count = len(faces)
    edge, way, sharing = _edges(vertices, faces)
    _refuse(sharing[edge] % 2 == 1, edge, vertices, faces, "it is not closed: {} edges border a hole")
    sides = np.flatnonzero(sharing[edge] == 2)
    first, second = sides[np.argsort(edge[sides], kind="stable")].reshape(-1, 2).T
    # Each face is in the graph twice, as it is and turned over, and joins the neighbours that agree.
    turn = count * (way[first] == way[second])
    rows = np.concatenate([first // 3, first // 3 + count])
    columns = np.concatenate([second // 3 + turn, second // 3 + count - turn])
    graph = coo_matrix((np.ones(len(rows), dtype=np.int8), (rows, columns)), shape=(2 * count, 2 * count))
    as_is, turned = connected_components(graph, directed=False)[1].reshape(2, count)
    shell = np.unique(np.minimum(as_is, turned), return_inverse=True)[1]
    sign = np.where(as_is < turned, 1, -1)
    volumes = np.bincount(shell, sign * np.linalg.det(vertices[faces] - vertices.mean(axis=0)))
    sign *= np.where(volumes < 0, -1, 1)[shell]
    on_shell = np.unique(edge * count + shell.repeat(3), return_inverse=True)[1]
    unmatched = np.bincount(on_shell, way * sign.repeat(3))[on_shell] != 0
    _refuse(unmatched, edge, vertices, faces, "it has no one inside: faces disagree at {} edges")
    return shell, sign < 0


def _refuse(sides: np.ndarray, edge: Integers, vertices: Floats, faces: Integers, fault: str) -> None:
    if sides.any():
        x, y, z = vertices[faces.ravel()[sides.argmax()]]
        raise GeometryError(f"{fault.format(len(np.unique(edge[sides])))}, one at ({x:g}, {y:g}, {z:g})")
