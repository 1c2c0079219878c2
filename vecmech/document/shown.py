"""The one protocol by which any result says what it looks like."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vecmech.document.blocks import Section


SETTINGS: dict[str, Any] = {}  # a worksheet's choice of a look. A notebook shows a value with no call to pass one to
IMPOSED: dict[str, Any] = {}  # what an export has been asked for, which outranks that


@dataclass(eq=False)
class Look:
    """What the reader has asked for. The language is the current one."""

    system: str | None = None  # "SI", "mm" or "US". None leaves the units to the result
    figures: int = 4
    paper: bool = False  # it is to be handed in, so it has its figures and gives no advice
    brief: bool = False  # it is shown unasked, so a long table is left out
    variables: Mapping[str, object] = field(default_factory=dict)  # the user's, which name what has no name

    @classmethod
    def usual(cls, system: str | None = None, figures: int = 4, **more: Any) -> "Look":
        """With the worksheet's settings for whatever the reader has left open."""
        more |= ({"system": system} if system else {}) | ({"figures": figures} if figures != cls.figures else {})
        return cls(**SETTINGS | IMPOSED | more)

    def digits(self, usual: int) -> int:
        """For a result that a course gives to some other number of figures than four, unless the reader has chosen."""
        return usual if self.figures == Look.figures else self.figures


class Shown:
    """A result that describes itself once, for the terminal, for a notebook and for every kind of document."""

    def __section__(self, look: Look) -> "Section":
        """Its blocks, in order. Typesetting and drawing are imported here, since most results are never shown."""
        raise NotImplementedError(f"{type(self).__name__} must say what it looks like")

    def _repr_markdown_(self) -> str | None:
        from vecmech.document.writers.notebook import markdown

        return markdown(self.__section__(Look.usual(brief=True, variables=getattr(shell(), "user_ns", {})))) or None


def as_text(item: Shown) -> str:
    """As a terminal shows it."""
    from vecmech.document.writers.terminal import text_of

    return text_of(item.__section__(Look()))


def shell() -> Any:
    """IPython's, if the code runs in it."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
