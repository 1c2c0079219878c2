"""The first worksheets keep their outputs, to be read on the web. To store them anew: python -m tests.support.stored"""

import nbformat

from tests.support.notebooks import run
from vecmech.files import bundled

NAMES = ["00-start", "00-vectors-and-given-find", "01-four-bar"]
# A page with no kernel has no widgets, and JupyterLab shows no SVG that it has not made itself.
_STILL = """
def _still():
    from IPython.display import Image, display
    from vecmech import show
    from vecmech.document.drawing.picture import Picture, rendered

    shown = get_ipython().display_formatter.ipython_display_formatter
    shown.for_type(Picture, lambda picture: display(Image(rendered(picture.drawing, "png", 96))))
    shown.for_type_by_name("vecmech.live_view.widget", "View", show)
    shown.for_type_by_name("ipywidgets.widgets.widget", "Widget", lambda widget: None)
_still()
"""


def with_outputs(name):
    notebook = nbformat.read(bundled("worksheets") / f"{name}.ipynb", 4)
    kernel = notebook.metadata.kernelspec
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_STILL))
    run(notebook, bundled("worksheets"))
    notebook.cells, notebook.metadata = notebook.cells[1:], nbformat.from_dict({"kernelspec": kernel})
    for cell in notebook.cells:
        cell.metadata = {}
        for counted in [cell, *cell.get("outputs", [])]:
            counted.update({"execution_count": None} if "execution_count" in counted else {})
    return notebook


if __name__ == "__main__":
    for each in NAMES:
        nbformat.write(with_outputs(each), bundled("worksheets") / f"{each}.ipynb")
