"""Saves small arrays as Pillow, tifffile and NumPy save them, with the greys that Pillow reads."""

import struct
from pathlib import Path

import gudhi
import numpy as np
import tifffile
from PIL import Image

FILES = Path(__file__).parent / "files" / "images"
FILES.mkdir(exist_ok=True)

ramp = np.arange(3 * 11).reshape(3, 11)
grey = Image.fromarray((7 * ramp).astype("u1"))
for name in ["grey.png", "grey.bmp", "grey.pgm", "grey.tif"]:
    grey.save(FILES / name)
grey.save(FILES / "grey-lzw.tif", compression="tiff_lzw")
for name in ["deep.png", "deep.pgm", "deep.tif"]:
    Image.fromarray((2001 * ramp).astype("u2")).save(FILES / name)
for name in ["bits.png", "bits.bmp", "bits.tif"]:
    Image.fromarray(ramp % 4 == 0).save(FILES / name)

rgb = np.random.default_rng(0).integers(0, 256, (3, 11, 3), dtype="u1")
colour = Image.fromarray(rgb)
for name in ["colour.png", "colour.bmp", "colour.ppm", "colour.tif", "colour.jpg"]:
    colour.save(FILES / name)
for name in ["palette.png", "palette.bmp", "palette.tif"]:
    colour.quantize(5).save(FILES / name)
planes = rgb.transpose(2, 0, 1)
tifffile.imwrite(FILES / "colour-planes.tif", planes, photometric="rgb", planarconfig="separate")
clear = colour.convert("RGBA")
clear.putalpha(grey)
clear.save(FILES / "clear.png")
grey.convert("RGBA").save(FILES / "grey-rgba.png")
# Pillow reads these two kinds of BMP but does not write them.
masks = struct.pack("<4I", 0xFF000000, 0xFF0000, 0xFF00, 0xFF)
for name, height, bits, storage, body in [
    ("masks.bmp", -3, 32, 3, clear.tobytes()),
    ("short.bmp", 3, 16, 0, rgb.tobytes()[:72]),
]:
    header = struct.pack("<I2i2HI20x", 108, 11, height, 1, bits, storage) + masks + bytes(52)
    (FILES / name).write_bytes(struct.pack("<2sI4xI", b"BM", 122 + len(body), 122) + header + body)
for name in ["colour.png", "colour.jpg", "palette.png", "masks.bmp", "short.bmp"]:
    np.savetxt(FILES / f"{name}.txt", Image.open(FILES / name).convert("L"), fmt="%d")

volume = np.arange(2 * 3 * 5).reshape(2, 3, 5)
options = {"photometric": "minisblack", "byteorder": ">", "compression": "zlib"}
tifffile.imwrite(FILES / "volume.tif", (volume / 8 - 1).astype("f4"), bigtiff=True, **options)
tifffile.imwrite(FILES / "unlisted.tif", volume.astype("u1"), imagej=True, truncate=True)
tifffile.imwrite(FILES / "channels.tif", volume.astype("u1"), imagej=True)
with tifffile.TiffWriter(FILES / "uneven.tif") as pages:
    pages.write((7 * ramp).astype("i2"))
    pages.write(volume[0].astype("i2"))
    pages.write(volume[0, :2, :2].astype("i2"), subfiletype=1)
np.save(
    FILES / "volumes-fortran.npy", np.asfortranarray(np.arange(48, dtype="i1").reshape(2, 2, 3, 4))
)
np.savez_compressed(FILES / "labelled.npz", images=volume.astype("u1"), labels=[4, 7])

# GUDHI finds a loop here only because the first length is that of the fastest axis.
ring = np.array([[0, 0, 0, 0, 0], [0, 9, 9, 9, 0], [0, 0, 0, 0, 0]])
np.savetxt(FILES / "bitmap.txt", [2, 5, 3, *ring.flat], fmt="%d")
assert (1, (0, 9)) in gudhi.CubicalComplex(perseus_file=str(FILES / "bitmap.txt")).persistence()
assert 1 not in dict(gudhi.CubicalComplex(top_dimensional_cells=ring.reshape(5, 3)).persistence())
