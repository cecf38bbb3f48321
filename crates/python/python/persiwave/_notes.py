"""What the command prints as notes."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

PACKAGE = os.path.dirname(__file__) + os.sep
_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


class PersiwaveWarning(UserWarning):
    """Something was assumed or left out, or a result is doubtful."""


def warn(note: str) -> None:
    """Warns at the caller's line, however deep in the package the note arose."""
    if (kept := _kept.get()) is not None:
        return kept.append(note)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(note, PersiwaveWarning, stacklevel=level)


@contextmanager
def kept_back() -> Iterator[list[str]]:
    """Collects this thread's notes, in place of warnings that nobody would see."""
    notes: list[str] = []
    token = _kept.set(notes)
    try:
        yield notes
    finally:
        _kept.reset(token)
