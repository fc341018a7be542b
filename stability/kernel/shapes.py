"""Closed meshes, packed for the kernel under bounding trees of pre-summed face moments.

A branch that lies wholly on one side of a plane is added from its sums, unvisited, so the cost of a
cut follows the waterline rather than the mesh. Trees are complete and stored as heaps: the root is
node 1, and node i has the children 2i and 2i + 1.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stability.kernel.compiler import compiled
from stability.kernel.frame import Floats, Integers

LEAF_SIZE = 4
SMALL_MESH = 16  # a tank of so few triangles is quicker without a tree

# Columns of `faces`: three corners, then a weight.
A, B, C, WEIGHT = 0, 3, 6, 9
# Columns of `nodes`. With N a face's weighted (b − a) × (c − a), D = a·N and s = a + b + c, they
# hold a box around the corners, ΣD, ΣN, ΣD·s, Σs⊗N by rows, and a box around the unit normals.
CENTRE, HALF, SUM_D, SUM_N, SUM_DS, SUM_SN, NORMAL, NORMAL_HALF = 0, 3, 6, 7, 10, 13, 22, 25
# Columns of `trees`.
FIRST_NODE, LEAVES, FIRST_FACE, FACES = range(4)


class Shapes(NamedTuple):
    faces: Floats
    nodes: Floats
    trees: Integers  # a row for each body


def pack(meshes: Sequence[Floats], weights: Sequence[Floats] | None = None) -> Shapes:
    """Pack meshes of shape (faces, 3, 3), wound outward. A body is known by its place in the list."""
    faces, nodes, trees = [], [], []
    first_node = first_face = 0
    for index, mesh in enumerate(meshes):
        leaves = 1 if len(mesh) <= SMALL_MESH else 1 << int(np.ceil(np.log2(len(mesh) / LEAF_SIZE)))
        order = _neighbours_together(mesh, leaves)
        weight = np.ones(len(mesh)) if weights is None else weights[index][order]
        faces.append(np.column_stack([mesh[order].reshape(-1, 9), weight]))
        nodes.append(_tree(mesh[order], weight, leaves))
        trees.append((first_node, leaves, first_face, len(mesh)))
        first_node, first_face = first_node + 2 * leaves, first_face + len(mesh)
    return Shapes(np.vstack(faces), np.vstack(nodes), np.array(trees, dtype=np.int64))


def _starts(count: int, branches: int) -> Integers:
    return np.arange(branches) * count // branches


def _neighbours_together(mesh: Floats, leaves: int) -> Integers:
    """Halve every branch across its longest side, until there are `leaves` of them."""
    centres = mesh.mean(axis=1) * (1, 1, 2)  # waterplanes are mostly level, so flat boxes miss them
    order = np.arange(len(mesh))
    for depth in range(leaves.bit_length() - 1):
        starts = _starts(len(mesh), 1 << depth)
        branch = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(mesh)))
        points = centres[order]
        low = np.minimum.reduceat(points, starts)
        size = np.maximum.reduceat(points, starts) - low + 1e-9
        axis = size.argmax(axis=1)[branch]
        position = (points[np.arange(len(mesh)), axis] - low[branch, axis]) / size[branch, axis]
        order = order[np.argsort(branch + position / 2, kind="stable")]
    return order


def _tree(mesh: Floats, weight: Floats, leaves: int) -> Floats:
    starts = _starts(len(mesh), leaves)
    normal = np.cross(mesh[:, 1] - mesh[:, 0], mesh[:, 2] - mesh[:, 0])
    unit = normal / np.maximum(np.linalg.norm(normal, axis=1), 1e-300)[:, None]
    normal *= weight[:, None]
    d, s = np.einsum("ij,ij->i", mesh[:, 0], normal)[:, None], mesh.sum(axis=1)
    terms = [d, normal, d * s, *(s[:, [row]] * normal for row in range(3))]
    sums = _heap(np.add, np.hstack([np.add.reduceat(term, starts) for term in terms]))

    def boxes(lows: Floats, highs: Floats) -> Floats:
        low = _heap(np.minimum, np.minimum.reduceat(lows, starts))
        high = _heap(np.maximum, np.maximum.reduceat(highs, starts))
        return np.hstack([(high + low) / 2, (high - low) / 2])

    return np.hstack([boxes(mesh.min(axis=1), mesh.max(axis=1)), sums, boxes(unit, unit)])


def _heap(combine: np.ufunc, leaves: Floats) -> Floats:
    levels = [leaves]
    while len(levels[0]) > 1:
        levels.insert(0, combine(levels[0][::2], levels[0][1::2]))
    return np.vstack([levels[0], *levels])  # row 0 is not used


@compiled
def past(node: int) -> int:
    """The next node once this one's whole branch is done, or 0 when the tree is."""
    while node & 1:
        node >>= 1
    return node + 1 if node else 0


@compiled
def faces_of(trees: Integers, body: int, leaf_node: int) -> tuple[int, int]:
    leaves, first, count = trees[body, LEAVES], trees[body, FIRST_FACE], trees[body, FACES]
    leaf = leaf_node - leaves
    return first + leaf * count // leaves, first + (leaf + 1) * count // leaves
