"""How soon the four-bar's worksheet follows a change, in JupyterLab and Chromium: python -m benchmarks.sheet"""

import statistics
import tempfile
from pathlib import Path

from tests.support import browser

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


def main():
    with tempfile.TemporaryDirectory() as home, browser.lab(Path(home)) as lab, browser.page() as page:
        browser.open_worksheet(page, lab, "01-four-bar.ipynb")
        browser.run_all(page)
        page.wait_for_timeout(3000)
        readout = page.locator(".widget-readout")
        ways = {
            "the slider": lambda k: (readout.fill(str(61 + k)), readout.press("Enter")),
            "a typed angle": lambda k: browser.retype(page, f"slider({60 + k} *", f"slider({61 + k} *"),
        }
        for name, change in ways.items():
            times = [timed(page, lambda: change(k)) for k in range(9)]  # noqa: B023
            print(f"{name}: median {statistics.median(times):.0f} ms of {len(times)}, longest {max(times):.0f} ms")


if __name__ == "__main__":
    main()
