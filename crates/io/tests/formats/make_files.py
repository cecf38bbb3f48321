"""Saves one cloud and one matrix as NumPy, pandas and SciPy save them."""

from pathlib import Path

import numpy as np
import pandas as pd  # type: ignore[import-untyped]
from scipy.spatial.distance import squareform  # type: ignore[import-untyped]

FILES = Path(__file__).parent / "files"

cloud = np.array([[0.5, 1234.25, -3], [1.5, 2.125, 4], [2, 0.001, 7.75], [3.5, 1, 2]])
frame = pd.DataFrame(cloud)
frame.to_csv(FILES / "cloud-pandas.csv")
frame.to_csv(FILES / "cloud-pandas-no-index.csv", index=False)
frame.to_csv(FILES / "cloud-pandas-german.csv", sep=";", decimal=",", encoding="utf-16")
frame.set_axis([7, 3, 9, 4]).to_csv(FILES / "cloud-pandas-shuffled.tsv", sep="\t")
np.savetxt(FILES / "cloud-savetxt.txt", cloud, header="x y z")
np.save(FILES / "cloud-fortran-big.npy", np.asfortranarray(cloud).astype(">f8"))
np.save(FILES / "cloud-longdouble.npy", cloud.astype(np.longdouble))
np.savez_compressed(FILES / "cloud-with-labels.npz", X=cloud, y=np.arange(4))

stack = np.asfortranarray(np.arange(24).reshape(2, 4, 3))
kinds = ["<f2", ">f2", "<f4", ">f4", "<f8", "i1", "u1", ">i2", "<u2", "<i4", ">u4", ">i8", "<u8"]
np.savez_compressed(FILES / "stacks.npz", *[stack.astype(kind) for kind in kinds])
np.savez_compressed(FILES / "refused.npz", complex=cloud + 1j, ragged=np.array([[1], 2], object))

condensed = np.array([1.5, 2, 4, 3, 5, 6.25])
matrix = pd.DataFrame(squareform(condensed))
matrix.to_csv(FILES / "matrix-pandas.csv")
matrix.to_csv(FILES / "matrix-pandas-no-index.csv", index=False)
np.save(FILES / "matrix.npy", matrix.to_numpy())
np.save(FILES / "pdist.npy", condensed)
