"""Closed meshes, packed for the kernel under bounding trees of pre-summed face moments.

A branch that lies wholly on one side of a plane is added from its sums, unvisited, so the cost of a
cut follows the waterline rather than the mesh. Trees are complete and stored as heaps: the root is
node 1, and node i has the children 2i and 2i + 1.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stability.kernel.compiler import compiled
from stability.kernel.frame import Floats, Integers, Vector

LEAF_SIZE = 16  # faces: a whole number of the processor's vectors
SLOPES = (0.1, 0.6, 1.0)  # how much a box's length, breadth and height each make a waterplane meet it

# Rows of a leaf: three corners, then a weight.
A, B, C, WEIGHT = 0, 3, 6, 9
# Columns of `nodes`. With N a face's weighted (b − a) × (c − a), D = a·N and s = a + b + c, they
# hold a box around the corners, ΣD, ΣN, ΣD·s, Σs⊗N by rows, and a box around the unit normals.
CENTRE, HALF, SUM_D, SUM_N, SUM_DS, SUM_SN, NORMAL, NORMAL_HALF = 0, 3, 6, 7, 10, 13, 22, 25
# Columns of `trees`.
FIRST_NODE, WIDTH, FIRST_LEAF, LEAVES = range(4)  # the width is the power of two that holds the leaves


class Shapes(NamedTuple):
    leaves: Floats  # by leaf, row and face
    nodes: Floats
    trees: Integers  # a row for each body


def pack(meshes: Sequence[Floats], weights: Sequence[Floats] | None = None) -> Shapes:
    """Pack meshes of shape (faces, 3, 3), wound outward. A body is known by its place in the list."""
    leaves, nodes, trees = [], [], []
    first_node = first_leaf = 0
    for index, mesh in enumerate(meshes):
        count = -(-len(mesh) // LEAF_SIZE)
        width = 1 << (count - 1).bit_length()
        order = _neighbours_together(mesh, width)
        mesh, weight = mesh[order], np.ones(len(mesh)) if weights is None else weights[index][order]
        # The last leaf is filled up with faces of no size.
        filling = np.tile([*mesh[-1, 0], *mesh[-1, 0], *mesh[-1, 0], 0], (count * LEAF_SIZE - len(mesh), 1))
        faces = np.vstack([np.column_stack([mesh.reshape(-1, 9), weight]), filling])
        leaves.append(faces.reshape(count, LEAF_SIZE, -1).transpose(0, 2, 1))
        nodes.append(_tree(mesh, weight, width))
        trees.append((first_node, width, first_leaf, count))
        first_node, first_leaf = first_node + 2 * width, first_leaf + count
    return Shapes(np.ascontiguousarray(np.vstack(leaves)), np.vstack(nodes), np.array(trees, dtype=np.int64))


def joined(first: Shapes, second: Shapes) -> Shapes:
    """Return both sets of bodies as one. Those of the second are numbered on from the first's."""
    trees = second.trees.copy()
    trees[:, FIRST_NODE] += len(first.nodes)
    trees[:, FIRST_LEAF] += len(first.leaves)
    leaves, nodes = np.vstack([first.leaves, second.leaves]), np.vstack([first.nodes, second.nodes])
    return Shapes(leaves, nodes, np.vstack([first.trees, trees]))


def _neighbours_together(mesh: Floats, width: int) -> Integers:
    """Split every branch along whichever axis leaves the smallest boxes, down to single leaves."""
    centres, lows, highs = mesh.mean(axis=1), mesh.min(axis=1), mesh.max(axis=1)
    place = np.arange(len(mesh))
    ranks = centres.argsort(axis=0, kind="stable").argsort(axis=0).T
    order, size = place, width * LEAF_SIZE
    while size > LEAF_SIZE:
        branch, halves = place // size, place[:: size // 2]
        orders = np.array([order[np.argsort(branch * len(mesh) + rank[order])] for rank in ranks])
        boxes = [np.maximum.reduceat(highs[o], halves) - np.minimum.reduceat(lows[o], halves) for o in orders]
        costs = [np.bincount(branch[halves], box @ SLOPES) for box in boxes]
        order, size = orders[np.argmin(costs, axis=0)[branch], place], size // 2
    return order


def _tree(mesh: Floats, weight: Floats, width: int) -> Floats:
    starts = np.arange(0, len(mesh), LEAF_SIZE)
    normal = np.cross(mesh[:, 1] - mesh[:, 0], mesh[:, 2] - mesh[:, 0])
    unit = normal / np.maximum(np.linalg.norm(normal, axis=1), 1e-300)[:, None]
    normal *= weight[:, None]
    d, s = np.einsum("ij,ij->i", mesh[:, 0], normal)[:, None], mesh.sum(axis=1)

    def heap(combine: np.ufunc, by_face: Floats) -> Floats:
        by_leaf = combine.reduceat(by_face, starts)
        # Spare leaves sum to nothing, and repeat the last box so as to widen no branch.
        levels = [
            np.pad(by_leaf, ((0, width - len(starts)), (0, 0)), "constant" if combine is np.add else "edge")
        ]
        while len(levels[0]) > 1:
            levels.insert(0, combine(levels[0][::2], levels[0][1::2]))
        return np.vstack([levels[0], *levels])  # row 0 is not used

    def boxes(lows: Floats, highs: Floats) -> Floats:
        low, high = heap(np.minimum, lows), heap(np.maximum, highs)
        return np.hstack([(high + low) / 2, (high - low) / 2])

    sums = [heap(np.add, term) for term in (d, normal, d * s, *(s[:, [row]] * normal for row in range(3)))]
    return np.hstack([boxes(mesh.min(axis=1), mesh.max(axis=1)), *sums, boxes(unit, unit)])


@compiled
def past(node: int) -> int:
    """The next node once this one's whole branch is done, or 0 when the tree is."""
    while node & 1:
        node >>= 1
    return node + 1 if node else 0


@compiled
def corner(axis: Vector, leaf: Floats, which: int, face: int) -> float:
    """The component along `axis` of one corner of a face."""
    return float(
        axis[0] * leaf[which, face] + axis[1] * leaf[which + 1, face] + axis[2] * leaf[which + 2, face]
    )
