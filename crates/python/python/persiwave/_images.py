"""Series, images and volumes, as arrays, data frames and Pillow's images."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, each, is_frame, real
from ._frames import as_frame, has_names
from ._notes import kept_back, warn

# Pillow's modes whose values are grey levels already.
GREY = ("1", "L", "I", "F")


def values(image: Any) -> Array:
    """One array, with the notes that the command would give on its file."""
    if has_names(image):
        return as_frame(image).images(False)[0]
    array = real(_grey(image) if hasattr(image, "getbands") else image, "the image")
    if array.ndim > 1:
        _native.check_array(array, False)
    return array


def stack(images: Iterable[Any]) -> list[Array]:
    """Many arrays: the items of a list, the layers of an array or the rows of a frame."""
    if has_names(images):
        return as_frame(images).images(True)
    if is_frame(images) or (isinstance(images, np.ndarray) and images.dtype.kind in "biuf"):
        array = real(images, "the stack of images")
        if array.ndim > 1:
            _native.check_array(array, True)
            return [*array]
    with kept_back() as notes:
        arrays = each(values, images, "input")
    for note in dict.fromkeys(notes):
        warn(note)
    return arrays


def _grey(image: Any) -> Any:
    """As an array, a palette image is its indices and a colour image is a thin volume."""
    if (frames := getattr(image, "n_frames", 1)) > 1:
        warn(f"one of the image's {frames} frames is used; persiwave.read_images reads its file")
    if image.mode.split(";")[0] in GREY:
        return image
    if {"A", "a"} & {*image.getbands()} or "transparency" in image.info:
        warn("the image's transparency is ignored")
    if image.mode not in ("LA", "La"):
        warn("the image's colours are made grey, as 0.299 red + 0.587 green + 0.114 blue")
    return image.convert("L")
