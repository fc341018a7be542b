"""Change each figure of the rules in turn, and report whether a test notices.

    make mutate
    python -m tests.mutate modu_code liftboats.knots    # only the figures whose names start so

Each figure is raised by 3% and then lowered by 3%. A 0 is moved by 0.03. It exits with 1 if any change goes
unnoticed. No file is written: each change is made in the memory of a forked process.

`tests/stability/edges/figures.py` says which numbers are figures, by their place in the source. The lists
here name the rest, each with its reason. A new number is a figure until it is listed.
"""

import ast
import gc
import importlib.machinery
import multiprocessing
import os
import re
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from tests.stability.edges.figures import figures_in
from tests.support import ROOT

CHANGE = 0.03
RULES = ROOT / "stability/rules"
TESTS = [ROOT / "tests/stability/edges", ROOT / "tests/stability/ships"]
BATCHES = slice(1), slice(1, 8), slice(8, None)  # of tests, likeliest first. Each loads only its own files.
PATIENCE = 600  # seconds for one run of the tests

# Limits that the rules take from other modules, by the start of their names.
ELSEWHERE = {
    "damage/extents.py": "extents.",
    "damage/outcomes.py": "outcomes.RANGE 20",
    "damage/survival.py": "survival.KNOTS",
    "sides.py": "sides.limit",
    "subdivision/limit_curve.py": "limit_curve.TRIM_COVERED",
}

NOT_FIGURES = {
    "arrangement._door_sills 3": "it only skips work that no door needs",
    "as_entered.openings_dry 0.002": "the tolerance of a search",
    "curve_tests.gm_of_at_least 0.005": "the least that a note would not print as 0.00",
    "extents.modu_code 21": "the number of heights that are tried",
    "is_code.pontoon_heel 90": "it stands for an angle that the curve does not reach",
    "left_out._with_missing_windage 0.001": "the thinnest solid that is drawn",
    "rule_set.diagram 0": "it chooses the side that is drawn",
    "spoil.DENSITIES 0.1": "a sample between the two ends",
    "spoil.DENSITIES 0.25": "a sample between the two ends",
    "spoil.DENSITIES 0.5": "a sample between the two ends",
    "surviving._undeclared 1": "it counts a case",
    "unsized._at_their_largest 0": "a breadth, which no wind from abeam sees",
}

# Where 3% or 0.03 is less than anything that could be meant, the values that are tried instead.
A_BREATH = (3,)  # knots. A wind cannot be less than none.
OTHER_VALUES = {
    "modu_code.flooded_inclination 0": A_BREATH,
    "modu_code.flooded_range 0": A_BREATH,
    "modu_code.flooded_waterline 0": A_BREATH,
    "modu_code.knots 0": A_BREATH,
    "modu_code.residual_range 0": A_BREATH,
    "supply_vessels.FEW_WORKERS 16": (17, 15),
}

# Changes that alter no result. They are run all the same, and one that a test notices is an error here.
BY_INCHES = "the table's column of inches asks for more at those lengths"
EQUIVALENT = {
    "barges.CATEGORIES 3 down": "a beam of under 3 depths has failed before the table is read",
    "supply_vessels.INCHES 0 up": "no vessel is that short",
    "supply_vessels.INCHES 0 down": "no vessel is that short",
    "supply_vessels.MILLIMETRES 0 up": "no vessel is that short",
    "supply_vessels.MILLIMETRES 0 down": "no vessel is that short",
    "supply_vessels.MILLIMETRES 20 up": BY_INCHES,
    "supply_vessels.MILLIMETRES 40 up": BY_INCHES,
    "supply_vessels.MILLIMETRES 300 down": BY_INCHES,
    "supply_vessels.MILLIMETRES 380 down": BY_INCHES,
    "supply_vessels.MILLIMETRES 500 down": BY_INCHES,
}


def all_figures():
    figures = [figure for path in sorted(RULES.glob("*.py")) for figure in figures_in(path)]
    for file, start in ELSEWHERE.items():
        chosen = [figure for figure in figures_in(ROOT / "stability" / file) if figure.name.startswith(start)]
        if not chosen:
            sys.exit(f"stability/{file} no longer has {start}: correct ELSEWHERE")
        figures += chosen
    listed = {*NOT_FIGURES, *OTHER_VALUES, *(name.rpartition(" ")[0] for name in EQUIVALENT)}
    if gone := listed - {figure.name for figure in figures}:
        sys.exit(f"These are listed in tests/mutate.py, and are no longer in the rules: {sorted(gone)}")
    return [figure for figure in figures if figure.name not in NOT_FIGURES]


def values_for(figure):
    value = figure.node.value
    change = CHANGE * value or CHANGE
    return OTHER_VALUES.get(figure.name, (value + change, value - change))


def module_of(figure):
    return ".".join(figure.path.relative_to(ROOT).with_suffix("").parts)


def change_in_memory(figure, value):
    """Have the figure's module imported again with another value, and every module that could read it."""
    tree = ast.parse(figure.path.read_text())
    place = figure.node.lineno, figure.node.col_offset
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and (node.lineno, node.col_offset) == place:
            node.value = value
    loader, get_code = importlib.machinery.SourceFileLoader, importlib.machinery.SourceFileLoader.get_code

    def changed_code(self, name):
        return compile(tree, self.path, "exec") if Path(self.path) == figure.path else get_code(self, name)

    loader.get_code = changed_code
    # Modules are listed in the order in which their imports ended, so none before this one has read it.
    names = [name for name in sys.modules if name.startswith("stability.")]
    for name in reversed(names[names.index(module_of(figure)) :]):
        package, _, attribute = name.rpartition(".")
        del sys.modules[name]
        if package in sys.modules:
            delattr(sys.modules[package], attribute)


class Chosen:
    """A pytest plugin that runs these tests in this order, and keeps the first failure."""

    def __init__(self, tests):
        self.order, self.failure = {test: place for place, test in enumerate(tests)}, None

    def pytest_collection_modifyitems(self, items):
        items[:] = sorted((i for i in items if i.nodeid in self.order), key=lambda i: self.order[i.nodeid])

    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and call.when == "call":
            self.failure = item.nodeid, call.excinfo.typename
            pytest.exit("caught")  # writing its traceback would take longer than the test did


class Survey:
    """A pytest plugin that notes which of the rules' functions each test calls."""

    def __init__(self):
        self.calls = {}

    def pytest_collection_modifyitems(self, items):
        """Leave out tests that draw their own examples: one that failed by chance would pass for a catch."""
        items[:] = [item for item in items if not hasattr(item.function, "hypothesis")]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        codes = set()
        sys.settrace(lambda frame, _event, _argument: codes.add(frame.f_code))
        try:
            return (yield)
        finally:
            sys.settrace(None)
            self.calls[item.nodeid] = {
                f"{Path(code.co_filename).stem}.{name}"
                for code in codes
                if code.co_filename.startswith(str(ROOT / "stability"))
                for name in (code.co_name, *code.co_names)  # it and the constants that it reads
            }


def run_pytest(paths, plugin):
    options = ["-x", "--noconftest", "--assert=plain", "-p", "no:cacheprovider", "--rootdir", str(ROOT)]
    return pytest.main([*options, *map(str, paths)], [plugin])


def survey(figure):
    """Return what each test calls, or None if one fails. The modules are reloaded, just as for a change."""
    change_in_memory(figure, figure.node.value)
    plugin = Survey()
    return plugin.calls if run_pytest(TESTS, plugin) == pytest.ExitCode.OK else None


def attempt(figure, value, tests):
    """Return the first test to fail and its exception, or None. Tests that cannot be run are no catch."""
    change_in_memory(figure, value)
    for batch in (tests[each] for each in BATCHES):
        plugin = Chosen(batch)
        status = run_pytest({ROOT / test.partition("::")[0] for test in batch}, plugin)
        if plugin.failure:
            return plugin.failure
        if status != pytest.ExitCode.OK:
            raise RuntimeError(f"the tests could not be run with {figure.name} as {value:g}: {status!r}")
    return None


def silence():
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def in_a_fork(work, *arguments):
    with multiprocessing.get_context("fork").Pool(1, silence) as pool:
        return pool.apply_async(work, arguments).get(PATIENCE)


def likeliest_first(figure, calls, caught_by):
    """Order the tests: those that name its criterion, that caught its neighbours, and that reach its code."""
    lines = figure.path.read_text().splitlines()[: figure.node.lineno]
    ids = re.findall(r'"((?:46cfr|imo-)[^"{]+)"', "\n".join(lines[-4:]))[-1:]
    owner = figure.name.split()[0]

    def unlikely(test):
        named = any(f"[{id}{end}" in test for id in ids for end in " ]-")
        return (
            test not in caught_by[figure.name],
            not named,
            test not in caught_by[owner],
            owner not in calls[test],
        )

    return sorted(calls, key=unlikely)


def try_each(figures, calls):
    """Print a line for each change, and yield what became of it."""
    caught_by = defaultdict(set)
    for figure in figures:
        for value in values_for(figure):
            name = f"{figure.name} {'up' if value > figure.node.value else 'down'}"
            failure = in_a_fork(attempt, figure, value, likeliest_first(figure, calls, caught_by))
            if failure:
                test, exception = failure
                caught_by[figure.name].add(test)
                caught_by[figure.name.split()[0]].add(test)
                result = "WRONGLY LISTED" if name in EQUIVALENT else "caught"
                why = test.partition("::")[2] + ("" if exception == "AssertionError" else f" ({exception})")
            else:
                result, why = "equivalent" if name in EQUIVALENT else "SURVIVED", EQUIVALENT.get(name, "")
            print(f"{result:10} {figure.name} -> {value:.6g} (line {figure.node.lineno})  {why}", flush=True)
            yield result


def main(starts):
    import scipy.integrate
    import scipy.interpolate  # noqa: F401 (so that no fork has to import them)

    from stability.sweep import one_core
    from stability.warm_up import warm_up

    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    began = time.monotonic()
    figures = [figure for figure in all_figures() if figure.name.startswith(tuple(starts) or "")]
    if not figures:
        sys.exit(f"No figure's name starts with {' or '.join(starts)}")
    with one_core():
        warm_up()
        for figure in figures:
            importlib.import_module(module_of(figure))
        gc.freeze()  # or each fork would copy every page to collect it
        earliest = min(figures, key=lambda figure: list(sys.modules).index(module_of(figure)))
        if not (calls := in_a_fork(survey, earliest)):
            sys.exit(f"The tests fail with nothing changed. Run: pytest {' '.join(map(str, TESTS))}")
        results = Counter(try_each(figures, calls))
    counts = ", ".join(f"{count} {result}" for result, count in results.most_common())
    print(f"{len(figures)} figures, {results.total()} changes: {counts}, in {time.monotonic() - began:.0f} s")
    return 0 if results.keys() <= {"caught", "equivalent"} else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
