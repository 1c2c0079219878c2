"""A cell's top-level statements: what each assigns and reads, and its comments."""

import ast
import io
import re
import tokenize
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

_FOR_TOOLS = re.compile(r"noqa|type:|fmt:|ruff:|pylint:|%%|!|-\*-")
_CHANGERS = {"append", "extend", "insert", "pop", "remove", "clear", "update", "sort", "reverse", "add", "setdefault"}


@dataclass(frozen=True, eq=False)
class Statement:
    line: int
    key: str  # the same for the same code
    names: tuple[str, ...]  # that it assigns, if it is an assignment
    stores: frozenset[str]  # all the names that it may bind
    reads: frozenset[str]
    alters: frozenset[str]  # the variables whose objects it may change in place
    calls: frozenset[str]  # the functions and the methods that it names
    comment: str  # at the end of its lines
    notes: tuple[str, ...]  # the comments on lines of their own above it
    is_quiet: bool


def statements_of(source: str, nodes: Sequence[ast.stmt]) -> list[Statement]:
    lines, comments, statements, above = source.split("\n"), _comments(source), [], 0
    for node, following in zip(nodes, [*nodes[1:], None], strict=False):
        last = node.end_lineno or node.lineno
        rest = lines[last - 1].encode()[node.end_col_offset :].decode() if last <= len(lines) else ""
        shares_line = following is not None and following.lineno == last
        own = [] if shares_line else [comments[k] for k in range(node.lineno, last + 1) if k in comments]
        every = list(ast.walk(node))
        statements.append(
            Statement(
                node.lineno,
                ast.dump(node),
                tuple(dict.fromkeys(name for target in _targets(node) for name in _names_in(target))),
                frozenset(_stores(node)),
                frozenset(_reads(node)),
                frozenset(name for each in every for name in _altered(each)),
                frozenset(getattr(e.func, "id", getattr(e.func, "attr", "")) for e in every if isinstance(e, ast.Call)),
                "; ".join(own),
                _notes(comments, range(above + 1, node.lineno)),
                bool(re.fullmatch(r"\s*;\s*(#.*)?\s*", rest)),
            )
        )
        above = last
    return statements


def inputs_of(statements: Sequence[Statement]) -> set[str]:
    """The names that a cell takes from other cells."""
    own, read = set[str](), set[str]()
    for statement in statements:
        read |= statement.reads - own
        own |= statement.stores
    return read


def _comments(source: str) -> dict[int, str]:
    """By line. Code that was commented out is no comment."""
    found = {}
    with suppress(tokenize.TokenError, SyntaxError):
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            text = token.string.strip("# \t\r") if token.type == tokenize.COMMENT else ""
            stands_alone = token.line.lstrip().startswith("#")
            if re.search(r"\w", text) and not _FOR_TOOLS.match(text) and not (stands_alone and _is_code(text)):
                found[token.start[0]] = text
    return found


def _is_code(text: str) -> bool:
    try:
        return bool(re.match(r"[\w, ]+=|[\w.]+\(|import |from ", text) and ast.parse(text))
    except (SyntaxError, ValueError):
        return False


def _notes(comments: dict[int, str], lines: range) -> tuple[str, ...]:
    """Comments on neighbouring lines are one paragraph."""
    text = "".join(f"{comments[line]} " if line in comments else "\n" for line in lines)
    return tuple(note.strip() for note in text.split("\n") if note)


def _targets(node: ast.AST) -> list[ast.expr]:
    match node:
        case ast.Assign(targets):
            return targets
        case ast.AugAssign(target) | ast.AnnAssign(target, value=ast.expr()):
            return [target]
    return []


def _names_in(target: ast.expr) -> Iterator[str]:
    match target:
        case ast.Name(name):
            yield name
        case ast.Tuple(items) | ast.List(items):
            yield from (name for item in items for name in _names_in(item))


def _stores(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name) | ast.Name(name, ast.Store()):
            yield name
        case ast.alias(name, other):
            yield other or name.partition(".")[0]
        case ast.comprehension() | ast.Lambda():
            pass
        case _:
            yield from (name for child in ast.iter_child_nodes(node) for name in _stores(child))


def _reads(node: ast.AST) -> set[str]:
    """Perhaps too many, but never too few."""
    inner = {name for child in ast.iter_child_nodes(node) for name in _reads(child)}
    match node:
        case ast.If() | ast.Try() | ast.While() | ast.Match():  # what it does not assign after all, it passes on
            return inner | set(_stores(node))
        case ast.Name(name, ast.Load() | ast.Del()) | ast.AugAssign(ast.Name(name)):
            return inner | {name}
        case ast.Call(ast.Attribute(ast.Call(ast.Name("get_ipython"))), arguments):  # a magic has its code as text
            return inner | set(re.findall(r"[^\W\d]\w*", ast.unparse(arguments[-1]) if arguments else ""))
        case ast.FunctionDef(args=arguments) | ast.Lambda(arguments):
            return inner - {each.arg for each in ast.walk(arguments) if isinstance(each, ast.arg)} | _reads(arguments)
        case ast.For(target, source):
            return inner - set(_names_in(target)) | _reads(source)
    if loops := getattr(node, "generators", None):
        return inner - {name for loop in loops for name in _names_in(loop.target)} | _reads(loops[0].iter)
    return inner


def _altered(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Subscript(base, ctx=ast.Store() | ast.Del()) | ast.Attribute(base, ctx=ast.Store() | ast.Del()):
            pass
        case ast.AugAssign(base):
            pass
        case ast.Call(ast.Attribute(base, method)) if method in _CHANGERS:
            pass
        case _:
            return
    while isinstance(base, ast.Subscript | ast.Attribute):
        base = base.value
    if isinstance(base, ast.Name):
        yield base.id
