"""Writes families.csv: thresholded expansions of torus10.diagrams.csv, by PyWavelets.

They are those of the preset theorem at R = 6 and tau = 0.05, with all strips, on levels 4 to 7 and
3 to 9. A row has the coefficients kept and some projections of the masses on the cells of a level.
"""

import numpy as np
import pywt

RADIUS, TAU, DIAGRAMS = 6.0, 0.05, 10

_, _, births, deaths = np.loadtxt("torus10.diagrams.csv", delimiter=",", skiprows=1).T
u = (births + deaths) / (np.sqrt(2) * RADIUS) + 0.5
v = (deaths - births) / (np.sqrt(2) * RADIUS)


def row(name, coarsest, finest, level):
    side = 2**finest
    counts = np.histogram2d(v, u, side, [[0, 1], [0, 1]])[0]
    # Six squares wide, so that no function wraps around.
    plane = np.zeros((6 * side, 6 * side))
    plane[side : 3 * side, 2 * side : 3 * side] = np.vstack([counts[::-1], counts])
    series = pywt.wavedec2(plane, name, "periodization", finest - coarsest)
    kept = (np.abs(series[0]) * 2 ** (finest - coarsest) > 1e-9).sum()
    for j, bands in enumerate(series[1:], coarsest):
        for band in bands:
            coefficient = band * side / (RADIUS * DIAGRAMS)
            band[np.abs(coefficient) <= TAU * 2**j * j / np.sqrt(DIAGRAMS)] = 0
            kept += np.count_nonzero(band)
    masses = pywt.waverec2(series, name, "periodization") / (2 * DIAGRAMS)
    for _ in range(2):
        pairs = masses.reshape(3, 2, side, -1).sum(0)
        masses = (pairs[0] + pairs[1][::-1]).T
    cells = 2**level
    masses = masses.reshape(cells, side // cells, cells, -1).sum((1, 3))
    rows, columns = np.indices(masses.shape)
    sums = [(masses * np.cos(k * columns + k * k * rows)).sum() for k in range(1, 5)]
    print(name, coarsest, finest, level, kept, *(f"{x:.6f}" for x in sums), sep=",")


print("wavelet,coarsest,finest,level,kept,sum1,sum2,sum3,sum4")
for family, orders in [("db", range(2, 11)), ("sym", range(2, 11)), ("coif", range(1, 6))]:
    for order in orders:
        row(f"{family}{order}", 4, 7, 7)
for name in ["db2", "sym4", "coif1"]:
    row(name, 3, 9, 7)
