"""How soon the four-bar's worksheet follows a change, in JupyterLab and Chromium: python -m benchmarks.sheet"""

import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

import nbformat

from tests.support import browser, front_end
from vecmech.files import bundled

# From the key that runs the cell until the last change to any output has been drawn. Two quiet seconds end it.
WATCH = """() => {
    let start, last, timer;
    document.addEventListener("keydown", (event) => event.key == "Enter" && (start = performance.now()), true);
    window.followed = new Promise((done) => {
        const observer = new MutationObserver(() => {
            requestAnimationFrame(() => (last = performance.now()));
            clearTimeout(timer);
            timer = setTimeout(() => (observer.disconnect(), done(last - start)), 2000);
        });
        document.querySelectorAll(".jp-OutputArea").forEach((each) => {
            observer.observe(each, { childList: true, subtree: true });
        });
    });
}"""


def timed(page, change):
    page.evaluate(WATCH)
    change()
    return page.evaluate("window.followed")


def in_the_kernel():
    notebook = nbformat.read(bundled("worksheets") / "01-four-bar.ipynb", 4)
    cells = {cell.id: cell.source for cell in notebook.cells if cell.cell_type == "code"}
    with front_end.opened(bundled("worksheets")) as page:
        page.run(**cells)
        for k in range(15):
            start = time.perf_counter()
            page.slide("phi_1", 61 + k)
            yield 1000 * (time.perf_counter() - start)


def report(name, times):
    print(f"{name}: median {statistics.median(times):.0f} ms of {len(times)}, longest {max(times):.0f} ms")


def main():
    report("the kernel alone", list(in_the_kernel()))
    with (
        tempfile.TemporaryDirectory() as home,
        browser.lab(Path(home), every_cell=False) as lab,
        browser.page() as page,
    ):
        browser.open_worksheet(page, lab, "01-four-bar.ipynb")
        browser.run_all(page)
        page.wait_for_timeout(3000)
        readout = page.locator(".widget-readout")
        ways = {
            "the slider": lambda k: (readout.fill(str(61 + k)), readout.press("Enter")),
            "a typed angle": lambda k: browser.retype(page, f"slider({60 + k} *", f"slider({61 + k} *"),
        }
        for name, change in ways.items():
            report(name, [timed(page, partial(change, k)) for k in range(15)])


if __name__ == "__main__":
    main()
