"""Measures how well the rulebook's tests bite: `python -m tests.mutations`. It needs cosmic-ray and coverage, and fork.

Cosmic Ray makes the mutants. Each is tried in a copy of the project, against only the plain-Python tests that reach its
line, quickest first.
"""

import argparse
import ast
import difflib
import itertools
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import coverage
import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).parents[1]
# Those that need Django, and the slow ones. Leaving a test out can only lower the score.
LEFT_OUT = (
    "test_traps.py",
    "test_invented_rule.py",
    "test_properties.py",
    "test_no_false_pass.py",
    "test_printed_limits.py",
    "monitoring/test_by_the_minute.py",
)
INERT = {"name", "string", "newline", "trailer", "atom_expr", "simple_stmt", "arglist", "param", *"(),.:=[]{}"}
PYTEST = ["-q", "-c", os.devnull, "--rootdir=.", "--noconftest", "--import-mode=importlib", "--assert=plain", "--tb=no"]
PYTEST += ["-p", "no:cacheprovider"]


def declarations(tree):
    """The spans of annotations and decorators, where a change alters no behavior or none that can be run."""
    for node in ast.walk(tree):
        parts = [
            getattr(node, "annotation", None),
            getattr(node, "returns", None),
            *getattr(node, "decorator_list", ()),
        ]
        for part in filter(None, parts):
            yield (part.lineno, part.col_offset - 1), (part.end_lineno, part.end_col_offset)


def places():
    """Each place that can be mutated, with its ways. Drawing places keeps a "+" from counting eleven times."""
    classes = [plugins.get_operator(name) for name in sorted(plugins.operator_names())]
    operators = [
        each() for each in classes if not each.arguments() and each.__name__ not in ("NoOp", "RemoveDecorator")
    ]
    found = defaultdict(list)
    for path in sorted(Path("rulebook").rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        nodes = [n for n in ast_nodes(get_ast(source)) if not INERT & {n.type, getattr(n, "value", "")}]
        skipped = list(declarations(ast.parse(source)))
        for operator in operators:
            spans = (span for node in nodes for span in operator.mutation_positions(node))
            for occurrence, (start, end) in enumerate(spans):
                if not any(first <= start <= last for first, last in skipped):
                    found[str(path), start, end].append((operator, occurrence))
    return found


def sample(size, seed):
    draw, found, mutants = random.Random(seed), places(), []
    print(len(found), "places", flush=True)
    for place in draw.sample(sorted(found), size):
        source = Path(place[0]).read_text(encoding="utf-8")
        lines = source.splitlines(), mutate_code(source, *draw.choice(found[place])).splitlines()
        ((_, first, last, start, end), *_) = (
            op for op in difflib.SequenceMatcher(None, *lines, False).get_opcodes() if op[0] != "equal"
        )
        mutants.append({"path": place[0], "line": first + 1, "was": lines[0][first:last], "now": lines[1][start:end]})
    return mutants


def in_child(work, seconds):
    """True if `work` returns 0 in time. The child imports the rulebook afresh."""
    if not (pid := os.fork()):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        signal.setitimer(signal.ITIMER_PROF, seconds)
        os._exit(int(work()))
    return os.waitpid(pid, 0)[1] == 0


class Tracer:
    def __init__(self):
        self.coverage, self.seconds = coverage.Coverage(data_file=None, source=["rulebook"]), defaultdict(float)

    def pytest_runtest_logstart(self, nodeid):
        self.coverage.switch_context(nodeid)
        self.seconds[nodeid] = time.process_time()

    def pytest_runtest_logfinish(self, nodeid):
        self.seconds[nodeid] = time.process_time() - self.seconds[nodeid]

    def run(self):
        self.coverage.start()
        code = pytest.main([*PYTEST, "tests/rulebook", *(f"--ignore=tests/rulebook/{n}" for n in LEFT_OUT)], [self])
        self.coverage.stop()
        data = self.coverage.get_data()
        lines = {os.path.relpath(path): data.contexts_by_lineno(path) for path in data.measured_files()}
        Path("reach.json").write_text(json.dumps({"seconds": self.seconds, "lines": lines}))
        return code


class Only:
    def __init__(self, tests):
        self.order = {test: place for place, test in enumerate(tests)}

    def pytest_collection_modifyitems(self, items):
        items[:] = sorted((item for item in items if item.nodeid in self.order), key=lambda i: self.order[i.nodeid])


def tests_reaching(reach, path, line):
    """A line that runs on import, or once for a cache, can matter to any test that reaches its file or any other."""
    lines = reach["lines"].get(path, {})
    holders = [
        n
        for n in ast.walk(ast.parse(Path(path).read_text("utf-8")))
        if isinstance(n, ast.stmt) and n.lineno <= line <= n.end_lineno
    ]
    inner = max(holders, key=lambda node: node.lineno)
    tests = {test for number in range(inner.lineno, line + 1) for test in lines.get(str(number), ())}
    functions = [node for node in holders if isinstance(node, ast.FunctionDef) and node is not inner]
    near = {test for each in lines.values() for test in each}
    if (
        not functions
        or "" in tests
        or any("cache" in ast.unparse(d) for node in functions for d in node.decorator_list)
    ):
        tests = set(reach["seconds"])
    return sorted(tests - {""}, key=lambda test: (test not in near, reach["seconds"][test]))


def survives(mutant, reach, budget):
    path = Path(mutant["path"])
    source = path.read_text(encoding="utf-8")
    lines, size = source.splitlines(), len(mutant["was"])
    found = [at for at in range(len(lines)) if lines[at : at + size] == mutant["was"]]
    if not found:
        print("No longer there:", mutant["was"])
        return False
    at = min(found, key=lambda at: abs(at + 1 - mutant["line"]))
    tests = tests_reaching(reach, mutant["path"], at + 1)
    spent = itertools.accumulate(reach["seconds"][test] for test in tests)
    tests = [test for test, total in zip(tests, spent, strict=True) if total <= budget] or tests[:1]
    files = sorted({test.partition("::")[0] for test in tests})
    path.write_text("\n".join([*lines[:at], *mutant["now"], *lines[at + size :], ""]), encoding="utf-8")
    try:
        seconds = 10 + 2 * sum(reach["seconds"][test] for test in tests)
        return not tests or in_child(lambda: pytest.main([*PYTEST, "-x", *files], [Only(tests)]), seconds)
    finally:
        path.write_text(source, encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--budget", type=float, default=60, help="seconds of tests for each mutant")
    parser.add_argument("--survivors", type=Path, default=os.devnull, help="write the survivors to this JSON file")
    parser.add_argument("--again", type=Path, help="try the survivors of an earlier run, and no new sample")
    asked = parser.parse_args()
    mutants, out = asked.again and json.loads(asked.again.read_text()), asked.survivors.resolve()
    with tempfile.TemporaryDirectory() as copy:
        for folder in ("rulebook", "tests/rulebook", "tests/cases"):
            shutil.copytree(ROOT / folder, Path(copy, folder), ignore=shutil.ignore_patterns("__pycache__"))
        os.chdir(copy)
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        sys.path[0] = copy
        del sys.modules["tests"]
        mutants = mutants or sample(asked.size, asked.seed)
        if not in_child(Tracer().run, 3600):
            sys.exit("The tests fail with no mutant in place.")
        sys.dont_write_bytecode = True
        reach, survivors = json.loads(Path("reach.json").read_text()), []
        for number, mutant in enumerate(mutants, start=1):
            if survives(mutant, reach, asked.budget):
                survivors.append(mutant)
                out.write_text(json.dumps(survivors, indent=1))
                print(
                    f"{number}. {mutant['path']}:{mutant['line']}", *mutant["was"], *mutant["now"], sep="\n", flush=True
                )
    print(f"{len(mutants) - len(survivors)} of {len(mutants)} mutants died.")


if __name__ == "__main__":
    main()
