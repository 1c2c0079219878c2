"""Each public function and class says what its parameters are, and has an example. pytest runs the examples."""

import inspect
import re
from pathlib import Path

import pytest

import vecmech

MODULES = [vecmech, vecmech.checking, vecmech.draw, vecmech.dynamics, vecmech.methods, vecmech.synthesis]
EXPORTED = {f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__}
PUBLIC = {name: each for name, each in EXPORTED.items() if inspect.isfunction(each) or inspect.isclass(each)}
MANUAL = "".join(page.read_text("utf-8") for page in (Path(__file__).parents[1] / "docs").glob("*.md"))
INTERNAL = {"consult", "described"}  # as the API's page says
METHODS = {
    f"{owner}.{name}": method
    for owner, each in PUBLIC.items()
    if inspect.isclass(each)
    for name, method in inspect.getmembers(each, inspect.isfunction)
    if not name.startswith("_") and name not in INTERNAL and re.search(rf"[.`]{name}[(`]", MANUAL)
}
# The product makes these, so what their constructors take is not public.
RESULTS = {"Answer", "Machine", "Marking", "Picture", "Scalar", "Solution", "VecmechError", "VecmechWarning", "Vector"}


@pytest.mark.parametrize("name", PUBLIC | METHODS)
def test_a_docstring_has_the_parameters_and_an_example(name):
    each = (PUBLIC | METHODS)[name]
    prose, _, example = (each.__doc__ or "").partition(">>>")
    assert prose.strip() and example
    parameters = set() if each.__name__ in RESULTS else set(inspect.signature(each).parameters) - {"self"}
    assert not [each for each in parameters if not re.search(rf"`\**{each}`|^ +\**{each}:", prose, re.MULTILINE)]
