"""The library's options, spelled so that they work in the call that the user made."""

import inspect
import sys
from types import FrameType

from ._notes import PACKAGE

# Cures that are no keyword of any call.
PHRASES = {
    "with_max_memory": "the budget with persiwave.set_max_memory",
    "subsample": "persiwave.subsample",
}

# What the stand-ins for GUDHI's classes, and some functions, call an option.
ALIASES = {
    "max_dim": "homology_dimensions",
    "field": "homology_coeff_field",
    "range": "sample_range",
    "at": "predefined_grid",
    "birth": "im_range",
    "persistence": "im_range",
    "layers": "num_landscapes",
    "dims": "dim",
    "dim": "dims",
}

# The functions to send a user to, if their own call lacks a keyword.
HOMES = (
    "read_diagrams",
    "read_distances",
    "read_images",
    "rips",
    "estimate",
    "summarize",
    "compare",
    "wasserstein",
)


def spell(name: str, value: str, thread: int | None) -> str:
    """One option with its value, for the call that this thread is making."""
    if name in PHRASES:
        return PHRASES[name]
    if value == '"sparse"':
        return "a SciPy sparse matrix to persiwave.rips"
    taken = _keywords(sys._current_frames().get(thread or 0))
    for keyword in (name, ALIASES.get(name)):
        if keyword in taken:
            return f"{keyword}={value}"
    for home in HOMES:
        if name in inspect.signature(getattr(sys.modules["persiwave"], home)).parameters:
            return f"{name}={value} to persiwave.{home}"
    return f"{name}={value}"


def _keywords(frame: FrameType | None) -> set[str]:
    """Those of the package's outermost function on the stack, and of the estimator it belongs to."""
    outermost = None
    while frame is not None:
        if frame.f_code.co_filename.startswith(PACKAGE) and frame.f_code.co_name != "spell":
            outermost = frame
        frame = frame.f_back
    if outermost is None:
        return set()
    code, owner = outermost.f_code, outermost.f_locals.get("self")
    own = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    parameters = getattr(owner, "get_params", dict)
    return {*own, *parameters()}
