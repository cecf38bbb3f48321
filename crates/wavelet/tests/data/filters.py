"""Writes src/filters.rs: `python filters.py > ../../src/filters.rs && cargo fmt`.

The filters are solved from the equations in chapters 6 and 8 of Daubechies, Ten Lectures on
Wavelets (1992). PyWavelets only checks them.
"""

from decimal import Decimal, getcontext
from math import comb, prod

import numpy as np
import pywt

getcontext().prec = 120

# For each real root or conjugate pair, by rising angle: 1 if the Symmlet takes it from outside the
# unit circle. These are the customary choices of the least asymmetric filter and its direction.
OUTSIDE = {2: "0", 3: "0", 4: "01", 5: "10", 6: "101", 7: "100", 8: "0101", 9: "0110", 10: "10101"}


def factor(moments, outside):
    """A spectral factor of Daubechies's polynomial, in double precision."""
    ys = np.roots([comb(moments - 1 + k, k) for k in reversed(range(moments))])
    inside = [min(np.roots([1, 4 * y - 2, 1]), key=abs) for y in ys]
    upper = sorted((z for z in inside if z.imag > -1e-9), key=lambda z: abs(np.angle(z)))
    roots = [-1] * moments
    for z, flip in zip(upper, outside, strict=True):
        z = 1 / z if flip == "1" else z
        roots += [z, z.conjugate()] if abs(z.imag) > 1e-9 else [z]
    taps = np.poly(roots).real
    return 2 * taps / taps.sum()


def interpolating(order):
    """The filter of Deslauriers and Dubuc, from which Newton's method finds the Coiflet."""
    taps = np.zeros(6 * order)
    taps[2 * order] = 1
    nodes = range(1 - 2 * order, 2 * order, 2)
    for node in nodes:
        taps[2 * order + node] = prod(other / (other - node) for other in nodes if other != node)
    return taps


def solve(start, moments, centre=None):
    """Gauss-Newton on orthonormality and the vanishing moments, for taps that add up to 2."""
    h = np.array([Decimal(float(tap)) for tap in start])
    size = len(h)
    linear = [[(-1) ** n * n**k for n in range(size)] for k in range(moments)]
    if centre is not None:
        linear += [[(n - centre) ** k for n in range(size)] for k in range(1, moments)]
    linear = np.array([[Decimal(x) for x in row] for row in [[1] * size, *linear]])
    for _ in range(200):
        rows, errors = [*linear], [*linear.dot(h)]
        errors[0] -= 2
        padded = np.concatenate([0 * h, h, 0 * h])
        for lag in range(0, size, 2):
            after, before = padded[size + lag :][:size], padded[size - lag :][:size]
            rows.append(after + before)
            errors.append(after.dot(h) - 2 * (lag == 0))
        if max(map(abs, errors)) < 1e-40:
            return [float(tap) for tap in h]
        rows = np.array(rows)
        system = np.column_stack([rows.T.dot(rows), rows.T.dot(errors)])
        for i in range(size):
            system[i] /= system[i, i]
            for j in range(size):
                if j != i:
                    system[j] -= system[j, i] * system[i]
        h = h - system[:, -1]
    raise ArithmeticError("no convergence")


def main():
    filters = {"haar": [1.0, 1.0]}
    filters |= {f"db{n}": solve(factor(n, "0" * (n // 2)), n) for n in range(2, 11)}
    filters |= {f"sym{n}": solve(factor(n, OUTSIDE[n]), n) for n in range(2, 11)}
    filters |= {f"coif{n}": solve(interpolating(n), 2 * n, 2 * n) for n in range(1, 6)}
    print("//! Low-pass filters, scaled to add up to 2. Written by `tests/data/filters.py`.\n")
    print(f"pub(crate) const FILTERS: [(&str, &[f64]); {len(filters)}] = [")
    for name, taps in filters.items():
        gap = np.abs(np.array(taps) / np.sqrt(2) - pywt.Wavelet(name).rec_lo).max()
        assert gap < 1e-10, (name, gap)
        print(f'    ("{name}", &{taps}),')
    print("];")


if __name__ == "__main__":
    main()
