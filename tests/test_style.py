"""A condition is written as an `if`: not as a multiplier of a text or a list, and not as a loop."""

import ast
import re

import pytest

from tests.support import ROOT

FOLDERS = ("addin", "benchmarks", "chemometrics", "tests", "workbooks")
QUESTIONS = {"bool", "any", "all", "isinstance", "startswith", "endswith"}
FLAG_NAME = re.compile(r"_?(is|has)_")
MULTIPLIED, LOOPED = "a text or list times a condition", "a loop used as an if"


def name_of(node):
    """The last word of a name, an attribute or a call."""
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name):
            return name
        case ast.Call(func=function):
            return name_of(function)
    return ""


def is_sequence(node, names=()):
    match node:
        case ast.List() | ast.Tuple() | ast.ListComp() | ast.JoinedStr():
            return True
        case ast.Constant(value=value):
            return isinstance(value, str | bytes)
        case ast.Call() if name_of(node) in ("list", "tuple", "str", "sorted", "join"):
            return True
        case ast.BinOp(op=ast.Add()):
            return is_sequence(node.left, names) or is_sequence(node.right, names)
    return name_of(node) in names


def is_condition(node, names=()):
    match node:
        case ast.Compare() | ast.UnaryOp(op=ast.Not()):
            return True
        case ast.BoolOp(values=values):
            return all(is_condition(value, names) for value in values)
        case ast.Call() if name_of(node) in QUESTIONS:
            return True
    return name_of(node) in names or bool(FLAG_NAME.match(name_of(node)))


def names_of_kind(nodes, annotation, is_of_kind):
    """The names that a module declares with that annotation, or gives a value of that kind."""
    names = set()
    for node in nodes:
        match node:
            case (
                ast.arg(arg=name, annotation=declared)
                | ast.AnnAssign(target=ast.Name(id=name), annotation=declared)
                | ast.FunctionDef(name=name, returns=declared)
            ) if name_of(declared) == annotation:
                names.add(name)
            case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=values)):
                pairs = zip(targets, values, strict=False)
                names |= {name_of(target) for target, value in pairs if is_of_kind(value)}
            case ast.Assign(targets=[target], value=value) if is_of_kind(value):
                names.add(name_of(target))
    return names - {""}


def multiplies_by_a_condition(node, sequences, flags):
    match node:
        case ast.BinOp(op=ast.Mult(), left=left, right=right):
            orders = (left, right), (right, left)
            return any(is_sequence(one, sequences) and is_condition(other, flags) for one, other in orders)
    return False


def is_nothing(node):
    return ast.unparse(node) in ("()", "[]", "0")


def loops_as_an_if(node):
    if not isinstance(node, ast.For):
        return False
    match node.iter:
        case ast.Subscript(slice=part) if ast.unparse(part) in (":1", "-1:"):
            return True
        case (ast.IfExp() as choice) | ast.Call(func=ast.Name(id="range"), args=[ast.IfExp() as choice]):
            if is_nothing(choice.body) or is_nothing(choice.orelse):
                return True
    can_go_on = any(isinstance(each, ast.Continue) for each in ast.walk(node))
    return isinstance(node.body[-1], ast.Raise | ast.Return | ast.Break) and not can_go_on


def faults(source):
    """The line and the kind of each."""
    nodes = list(ast.walk(ast.parse(source)))
    sequences = names_of_kind(nodes, "str", is_sequence)
    flags = names_of_kind(nodes, "bool", is_condition)
    found = [(node.lineno, MULTIPLIED) for node in nodes if multiplies_by_a_condition(node, sequences, flags)]
    found += [(node.lineno, LOOPED) for node in nodes if loops_as_an_if(node)]
    return sorted(found)


@pytest.mark.parametrize("folder", FOLDERS)
def test_conditions_are_written_as_ifs(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths
    found = [
        f"{path.relative_to(ROOT)}:{line}: {kind}"
        for path in paths
        for line, kind in faults(path.read_text(encoding="utf-8"))
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "source",
    [
        '"x" * bool(a)',
        "[x] * (a > 1)",
        "(a > 1) * [x]",
        'f"{x}" * (not a)',
        '("x",) * (a in b and c is None)',
        "[x for x in y] * mask.any()",
        '", ".join(names) * (len(names) > 1)',
        '("x" + name) * text.endswith("s")',
        '"s" * row.is_plural',
        'def f(flag: bool): return "s" * flag',
        "def f(remedy: str): return remedy * (a > 1)",
        'REMEDY = "Try again."; REMEDY * (a > 1)',
        'many = count > 1; "s" * many',
        'first, many = 0, count > 1; "s" * many',
        'class Term:\n    plural: bool\n"s" * term.plural',
        'def plural() -> bool: ...\n"s" * plural()',
    ],
)
def test_a_multiplied_condition_is_caught(source):
    assert faults(source) == [(len(source.splitlines()), MULTIPLIED)]


@pytest.mark.parametrize(
    "source",
    [
        "for row in np.flatnonzero(bad)[:1]: raise Error(row)",
        "for row in rows[:1]: notes.append(row)",
        "for row in rows[-1:]: notes.append(row)",
        "for x in (x for x in xs if x < 0): raise Error(x)",
        "for x in (x for x in xs if x < 0): return x",
        "for x in set(xs) - known:\n    first = x\n    break",
        "for x in xs if wanted else (): use(x)",
        "for x in [] if unwanted else xs: use(x)",
        "for x in range(count if wanted else 0): use(x)",
    ],
)
def test_a_loop_used_as_an_if_is_caught(source):
    assert faults(source) == [(1, LOOPED)]


@pytest.mark.parametrize(
    "source",
    [
        '"x" if a else ""',
        '"-" * width',
        "[None] * (width - len(row))",
        "[0] * (count or 1)",
        "def f(count: int): return [0] * count",
        "values * (values > 0)",
        "20 * bool(a)",
        "X * [1, 1, -1]",
        "if bad.any(): raise Error(bad.argmax())",
        "for x in xs:\n    if x < 0: raise Error(x)",
        "for x in xs:\n    if x >= 0: continue\n    raise Error(x)",
        "for x in (x for x in xs if x < 0): use(x)",
        "for x in xs[:10]: use(x)",
        "for x in rows if by_rows else columns: use(x)",
    ],
)
def test_plain_code_passes(source):
    assert faults(source) == []
