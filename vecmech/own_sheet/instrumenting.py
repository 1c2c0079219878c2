"""The calls that are put round a cell's statements, so that the worksheet hears of each. No text is changed."""

import ast
from itertools import pairwise

from vecmech.own_sheet.statements import Statement

HOOK = "_vecmech"  # the built-in name that holds the worksheet, where %reset cannot remove it
_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.MatMult)
_ORDERS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq)
_FUNCTIONS = "abs acos asin atan atan2 cos cross dot exp ln log log10 polar sin sqrt tan vec where integral Given"


def instrumented(node: ast.stmt, statement: Statement, index: int) -> list[ast.stmt]:
    """The last of them stands in its place as the cell's last statement."""
    number = ast.Constant(index)
    nodes: list[ast.stmt] = [ast.Expr(_call("begin", number)), node]
    if statement.names and isinstance(node, ast.Assign | ast.AugAssign | ast.AnnAssign) and node.value:
        is_taken_apart = len(statement.names) > 1 or not isinstance(node.value, ast.Tuple)
        node.value = _with_symbols(node.value) if is_taken_apart else node.value
        if _has_decimal_comma(node):
            nodes.insert(1, ast.Expr(_call("refuse_comma")))
        nodes.append(ast.Expr(_call("assigned")))
    elif isinstance(node, ast.Expr):
        node.value = ast.copy_location(_call("evaluated", _checked(node.value)), node.value)
    return [ast.fix_missing_locations(each if each is node else ast.copy_location(each, node)) for each in nodes]


def _call(method: str, *arguments: ast.expr) -> ast.expr:
    call = ast.Call(ast.Attribute(ast.Name(HOOK, ast.Load()), method, ast.Load()), list(arguments), [])
    return ast.copy_location(call, arguments[-1]) if arguments and hasattr(arguments[-1], "lineno") else call


def _with_symbols(node: ast.expr) -> ast.expr:
    """In a formula, a variable that holds a plain number brings its name along."""
    match node:
        case ast.Name(name) | ast.Attribute(ast.Name(), "pi" as name):
            return _call("symbol", ast.Constant(name), node)
        case ast.BinOp(left, op, right) if isinstance(op, _ARITHMETIC):
            node.left, node.right = _with_symbols(left), _with_symbols(right)
        case ast.UnaryOp(ast.USub(), inner):
            node.operand = _with_symbols(inner)
        case ast.Compare(left, ops, others) if all(isinstance(op, _ORDERS) for op in ops):
            node.left, node.comparators = _with_symbols(left), [*map(_with_symbols, others)]
        case ast.Tuple(items):
            node.elts = [*map(_with_symbols, items)]
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("np" | "numpy"), name), args) if (
            name in _FUNCTIONS.split()
        ):
            node.args = [*map(_with_symbols, args)]
        case ast.Call(ast.Attribute() as method):
            _with_symbols(method)
        case ast.Attribute(inner) if not isinstance(inner, ast.Name):
            node.value = _with_symbols(inner)
    return node


def _checked(node: ast.expr) -> ast.expr:
    """A comparison on a line of its own compares quantities, and a < x < b is two of them."""
    if not (isinstance(node, ast.Compare) and all(isinstance(op, _ORDERS) for op in node.ops)):
        return _with_symbols(node)
    sides = pairwise(map(_with_symbols, (node.left, *node.comparators)))
    links: list[ast.expr] = [
        ast.Compare(_call("side", a), [op], [b]) for (a, b), op in zip(sides, node.ops, strict=True)
    ]
    return _call("chain", ast.copy_location(ast.Tuple(links, ast.Load()), node))


def _has_decimal_comma(node: ast.stmt) -> bool:
    """As in AB = 1,5 * u.mm, which Python takes for a pair."""
    match node:
        case ast.Assign([ast.Name()], ast.Tuple([first, second]) as pair) if pair.col_offset == first.col_offset:
            before, after = ast.unparse(first), ast.unparse(second)
            return second.col_offset == (first.end_col_offset or 0) + 1 and before[-1].isdigit() and after[0].isdigit()
    return False
