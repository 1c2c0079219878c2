"""The graph that scalars, vectors, equations and solved blocks form, and walks over it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, TypeVar

from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError

if TYPE_CHECKING:
    from vecmech.document.blocks import Section

NOTHING: frozenset[Any] = frozenset()  # shared, since each empty set is an object of its own


class Grid(int):
    """A count of values that lie in rows, one for each variant. They are computed as one flat array."""

    shape: tuple[int, int]
    parameters: Mapping[str, Any]  # what tells the variants apart: a scalar with a value for each

    @classmethod
    def of(cls, variants: int, positions: int, parameters: Mapping[str, Any]) -> "Grid":
        grid = cls(variants * positions)
        grid.shape, grid.parameters = (variants, positions), parameters
        return grid


def _extent(count: int) -> tuple[int, ...]:
    return count.shape if type(count) is Grid else (count,)


class Terms(Shown):
    """What is shown as some quantities or equations. Those that stand together in `show` are set as one."""

    def __terms__(self) -> Sequence["Term"]:
        raise NotImplementedError(f"{type(self).__name__} must say what it holds")

    def __section__(self, look: Look) -> "Section":
        from vecmech.algebra.typesetting.sections import terms_section

        return terms_section(self.__terms__(), look)


class Term(Terms):
    """An operation on other terms. It is evaluated when it is made, unless it holds an unknown."""

    op: str
    args: tuple[Any, ...]
    data: tuple[Any, ...]  # the operation's plain arguments, such as an exponent
    name: str | None = None
    free: frozenset[Any]  # the unknowns in it
    count: int | None  # the number of positions, if it is an array
    parts: Any  # its components in SI
    copied: tuple["Term", ...] = ()  # terms whose numbers it holds, but does not follow
    entry: Any = None  # where a user made it from plain numbers; see copies.py
    tally: Any = None  # the factors of a user's product; see turns.py

    def connect(self, op: str, args: Sequence["Term"], data: tuple[Any, ...] = ()) -> None:
        self.op, self.args, self.data = op, tuple(args), data
        self.free, self.count = NOTHING, None
        for arg in args:
            if arg.free:
                self.free = self.free | arg.free if self.free else arg.free
            if arg.count is not None:
                if self.count is not None and _extent(self.count) != _extent(arg.count):
                    ours, theirs = (" × ".join(map(str, _extent(count))) for count in (self.count, arg.count))
                    raise VecmechError(
                        f"cannot combine an array of {ours} positions with one of {theirs}; "
                        "compute both at the same positions"
                    )
                self.count = arg.count

    def __getstate__(self) -> dict[str, Any]:
        """A place in running code cannot be saved, and means nothing to another process."""
        return {key: value for key, value in vars(self).items() if key != "entry"}

    def __terms__(self) -> Sequence["Term"]:
        return [self]

    def rebuilt(self, args: Sequence[Any]) -> Self:
        """The same operation on other arguments."""
        raise NotImplementedError(f"{type(self).__name__} must say how it is rebuilt")


T = TypeVar("T", bound=Term)


def walk(roots: Iterable[Term], stop: Callable[[Any], bool] = lambda _: False) -> Iterator[Any]:
    """Each term once, after its arguments. A term that `stop` picks is left out, with all behind it."""
    seen: set[int] = set()
    pending = [(root, False) for root in reversed(list(roots))]
    while pending:
        term, ready = pending.pop()
        if ready:
            yield term
        elif id(term) not in seen and not stop(term):
            seen.add(id(term))
            pending.append((term, True))
            pending.extend((arg, False) for arg in reversed(term.args))


class Substitution:
    """Redoes a calculation with some of its terms replaced: every block after them is solved again.

    It remembers what it has redone, so results that were asked for one by one still share their terms.
    A term that `stop` picks is kept as it is.
    """

    def __init__(
        self, replacements: Iterable[tuple[Term, Term]], stop: Callable[[Any], bool] = lambda _: False
    ) -> None:
        self._stop = stop
        # The old term is kept beside the new, so that its id stays its own.
        self._done: dict[int, tuple[Term, Any]] = {id(old): (old, new) for old, new in replacements}

    def put(self, old: Term, new: Term) -> None:
        self._done[id(old)] = old, new

    def __call__(self, root: T) -> T:
        done = self._done
        for term in walk([root], lambda term: id(term) in done or self._stop(term)):
            args = [done[id(arg)][1] if id(arg) in done else arg for arg in term.args]
            changed = any(new is not old for new, old in zip(args, term.args, strict=True))
            done[id(term)] = term, term.rebuilt(args) if changed else term
        return done[id(root)][1] if id(root) in done else root
