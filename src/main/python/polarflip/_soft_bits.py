"""The arrays that are taken as soft bits or symbols."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def as_numbers(soft_bits: ArrayLike) -> NDArray[Any]:
    values = np.asarray(soft_bits)
    if values.dtype.kind not in "fiuc":
        advice = "; for hard decisions give 1 - 2.0 * bits" if values.dtype == bool else ""
        raise TypeError(
            f"soft bits are floats, integers or complex numbers, not {values.dtype}{advice}")
    if not values.ndim:
        raise ValueError("a single number is no frame; give an array of soft bits")
    return values


def as_floats(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind == "u":
        values = values - 2.0 ** (8 * values.itemsize - 1)  # Offset binary, as in files.
    return np.ascontiguousarray(values, "<c8" if values.dtype.kind == "c" else "<f4")
