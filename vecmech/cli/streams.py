"""Standard output and standard error, which may be closed or full."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from vecmech.errors import VecmechError


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A command whose reader has gone runs on to its end, so that its files and its exit status are the usual ones."""
    with (
        redirect_stdout(cast(TextIO, _GuardedStream(sys.stdout, holds_results=True))),
        redirect_stderr(cast(TextIO, _GuardedStream(sys.stderr, holds_results=False))),
    ):
        yield


class _GuardedStream:
    def __init__(self, stream: TextIO | None, *, holds_results: bool) -> None:
        self._stream, self._holds_results = stream, holds_results
        self._open = stream is not None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        # With python -u, a write that only partly fits is no error, but the next one is.
        for part in (text[:-1], text[-1:]) if getattr(self._stream, "write_through", False) else (text,):
            self._attempt("write", part)
        return len(text)

    def flush(self) -> None:
        self._attempt("flush")

    def _attempt(self, method: str, *arguments: str) -> None:
        if not self._open:
            return
        try:
            getattr(self._stream, method)(*arguments)
        except OSError as error:
            self._open = False
            lost = self._holds_results and not self._reader_has_gone(error)
            # Python flushes the stream once more as it exits, and a failure there would change the exit status.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self.fileno())
            if lost:
                problem = f"the output is cut short ({error.strerror or error}); make room, or send it to another place"
                raise VecmechError(problem) from None

    def _reader_has_gone(self, error: OSError) -> bool:
        if error.errno == errno.EINVAL:  # what Windows gives for a closed pipe
            with suppress(OSError):
                return not stat.S_ISREG(os.fstat(self.fileno()).st_mode)
            return True
        return isinstance(error, ConnectionError)
