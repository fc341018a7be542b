"""Find the figures of the rules in their source, for `tests/mutate.py` to change.

Every number that is written there is a figure, unless its place shows it to be one of these:

- a warning band: a `band` or `BANDS` argument or constant
- an index, the places of a `round`, an `axis`, or the size of a cache
- a tolerance for rounding: 1e-6 or less
- a part of a message: inside an f-string
- a 0 that stands for nothing: after `or`, as a `default`, from `get`, or as the floor of a `max`
"""

import ast
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

# The place of an argument that is no figure, by the name of what it is passed to.
NO_FIGURE_AT = {"rule": 3, "damage_rule": 3, "Test": 3, "round": 1, "get": 1, "roll": 1}
NO_FIGURE_FOR = {"band", "axis", "maxsize", "default"}


@dataclass(frozen=True)
class Figure:
    path: Path
    node: ast.Constant
    owner: str  # the function or the constant that it is written in
    count: int  # 2 for the second time that its owner writes this number

    @property
    def name(self):
        """As "modu_code.damaged_inclination 17". It does not change when lines move."""
        again = f" #{self.count}" if self.count > 1 else ""
        return f"{self.path.stem}.{self.owner} {self.node.value:g}{again}"


def figures_in(path):
    seen = Counter()
    numbers = _numbers(ast.parse(path.read_text()), None)
    for owner, node in sorted(numbers, key=lambda each: (each[1].lineno, each[1].col_offset)):
        seen[owner, node.value] += 1
        yield Figure(path, node, owner, seen[owner, node.value])


def _numbers(node, owner):
    if isinstance(node, ast.FunctionDef):
        owner = owner or node.name
    if isinstance(node, ast.Assign):
        owner = owner or ast.unparse(node.targets[0]).strip("()").split(",")[0]
    if isinstance(node, ast.AnnAssign):
        owner = owner or ast.unparse(node.target)
    if isinstance(node, ast.JoinedStr) or owner in ("BAND", "BANDS"):
        return
    if isinstance(node, ast.Constant) and type(node.value) in (int, float) and not 0 < node.value <= 1e-6:
        yield owner, node
    left_alone = _left_alone(node)
    for child in ast.iter_child_nodes(node):
        if child not in left_alone:
            yield from _numbers(child, owner)


def _left_alone(node):
    """Return the children of a node that hold no figure."""
    if isinstance(node, ast.Subscript):
        return [node.slice]
    if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.Or):
        return _zeros(node.values)
    if not isinstance(node, ast.Call):
        return []
    called = ast.unparse(node.func).rpartition(".")[2]
    found = [keyword for keyword in node.keywords if keyword.arg in NO_FIGURE_FOR]
    if called in NO_FIGURE_AT:
        found += node.args[NO_FIGURE_AT[called] :][:1]
    if called == "max":
        found += _zeros(node.args)
    return found


def _zeros(nodes):
    return [node for node in nodes if isinstance(node, ast.Constant) and node.value == 0]
