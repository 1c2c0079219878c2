"""IPython in this process, with no kernel. It prints what a notebook would typeset."""

import sys
import warnings
from contextlib import contextmanager

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from vecmech.document.shown import SETTINGS
from vecmech.messages import set_language


@contextmanager
def ipython():
    main = sys.modules["__main__"]
    with warnings.catch_warnings():
        shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}), colors="nocolor")
        try:
            yield shell
        finally:
            InteractiveShell.clear_instance()
            sys.modules["__main__"] = main
            SETTINGS.clear()
            set_language("en")


def variables_after(*cells):
    with ipython() as shell:
        for cell in cells:
            shell.run_cell(cell).raise_error()
        return dict(shell.user_ns)
