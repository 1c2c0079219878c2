"""The topics. Each is a folder, whose `commands.py` and `chapters.py` the front ends take up if they are there."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

TOPICS = {  # each with the names of its commands, so that a command imports its own topic alone
    "checking": ("check", "key", "blank"),
    "cycle": ("cycle",),
    "dynamics": ("machine",),
    "methods": (),
    "synthesis": (),
}


def parts_of_topics(part: str) -> list[ModuleType]:
    names = (f"vecmech.{topic}.{part}" for topic in TOPICS)
    return [import_module(name) for name in names if find_spec(name)]
