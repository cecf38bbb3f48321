"""Reads classifier-1.json as docs/statistics.md describes it, without the crate.

It prints the probabilities that tests/learn/files.rs expects.
"""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np


def tents(knots: list[float], level: int, value: float) -> list[float]:
    if level == 0:
        return [1.0]
    last = len(knots) - 1
    span = knots[max(last - 1, 1)] - knots[0]
    stations = [(i / last + min((knot - knots[0]) / span, 1)) / 2 for i, knot in enumerate(knots)]
    at = float(np.interp(value, knots, stations)) * 2**level
    return [max(0.0, 1 - abs(at - node)) for node in range(2**level + 1)]


def predict(model: dict[str, Any], bars: list[tuple[int, float, float]]) -> float:
    """The probability of the first class."""
    levels, machine = model["vectorizer"]["levels"], model["machine"]
    features: list[float] = []
    for chart in model["vectorizer"]["charts"]:
        births, lengths = chart["birth"], chart["persistence"]
        for j in range(levels + 1 if len(births) > 1 else 1):
            for k in range(levels - j + 1 if len(lengths) > 1 else 1):
                counts = [
                    np.outer(tents(births, j, b), tents(lengths, k, d - b))
                    for dim, b, d in bars
                    if dim == chart["dim"] and math.isfinite(d) == chart["finite"]
                ]
                features.extend(np.sqrt(np.sum(counts, axis=0)).flat)
    projection = np.reshape(machine["projection"], (machine["components"], -1))
    centres = np.reshape(machine["positions"], (machine["centres"], -1))
    point = projection @ (np.array(features) - machine["mean"])
    kernel = np.exp(-np.sqrt(0.3 * ((centres - point) ** 2).sum(axis=1) + 1e-6))
    terms = np.concatenate([kernel, point, [1]])
    odds = np.exp(terms @ np.reshape(machine["weights"], (len(terms), -1)))
    return float(odds[0] / odds.sum())


sample = json.loads(Path(__file__).with_name("classifier-1.json").read_text())
for death in (2.2, 8.5):
    print(death, predict(sample, [(0, 0, math.inf), (1, 1, death)]))
