"""Saves TIFF files that each have one field which changes what their bytes mean.

Sample n of a file, in row-major order, is 7 n modulo 251 unless a comment says otherwise.
"""

import struct
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

FILES = Path(__file__).parent / "files" / "fields"
FILES.mkdir(exist_ok=True)


def ramp(*shape, dtype="u1"):
    return (7 * np.arange(np.prod(shape)) % 251).reshape(shape).astype(dtype)


def write(name, data, photometric="minisblack", **options):
    tifffile.imwrite(FILES / f"{name}.tif", data, photometric=photometric, **options)


def replace(name, old, new):
    path = FILES / f"{name}.tif"
    assert len(old) == len(new) and old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def text(tag, value):
    return (tag, "s", 0, value, True)


# Red, green and blue are equal, so that the grey is known. The fourth sample is not.
flat = ramp(19, 23)
four = np.dstack([flat, flat, flat, flat[::-1]])
write("unspecified", four, "rgb", extrasamples=[0], compression="zlib", predictor=True)
write("planar-tiles", np.array([flat] * 3), "rgb", planarconfig="separate", tile=(16, 16))
# Noise, with its values beside it. The last tile of a row ends in a long run of padding.
noise = np.random.default_rng(0).integers(0, 256, (19, 23), dtype="u1")
write("lzw-tiles", noise, compression="lzw", tile=(16, 16))
np.save(FILES / "lzw-tiles.npy", noise)
write("float-predictor", ramp(3, 5, dtype="f4"), compression="lzw", predictor=True, byteorder=">")
write("twelve-bits", ramp(3, 5, dtype="u2"), bitspersample=12)

# Whether the sample is odd. Pillow writes the field, but leaves the bits to the caller.
packed = np.packbits(ramp(3, 11) % 2, axis=1, bitorder="little")
Image.frombytes("1", (16, 3), packed.tobytes()).save(FILES / "fill-order.tif", tiffinfo={266: 2})
replace("fill-order", struct.pack("<2H2I", 256, 4, 1, 16), struct.pack("<2H2I", 256, 4, 1, 11))
assert (tifffile.imread(FILES / "fill-order.tif") == ramp(3, 11) % 2).all()
Image.fromarray(ramp(3, 5)).save(
    FILES / "fill-order-lzw.tif", compression="tiff_lzw", tiffinfo={266: 2}
)

# Times 2^-40.
write("white-floats", ramp(3, 5, dtype="f4") * 2**-40, "miniswhite")

# The sample 14 stands for no data.
for name, dtype, value, word in [
    ("no-data", "i2", -9999, "-9999"),
    ("no-data-nan", "f4", np.nan, "nan"),
    ("no-data-rounded", "f4", -9999.9, "-9999.9"),
    ("no-data-lowest", "f4", np.finfo("f4").min, "-3.40282e+38"),
]:
    holed = np.where(ramp(3, 5) == 14, value, ramp(3, 5, dtype=dtype)).astype(dtype)
    write(name, holed, extratags=[text(42113, word)])
# The second tile is left out.
tiles = iter([ramp(1, 20)[:, :16], None])
write("sparse", tiles, shape=(1, 20), dtype="u1", tile=(16, 16), extratags=[text(42113, "255")])
scale = '<GDALMetadata><Item name="SCALE" sample="0" role="scale">-0.1</Item></GDALMetadata>'
write("scaled", ramp(3, 5), extratags=[text(42112, scale)])
write("turned", ramp(3, 5), extratags=[(274, "H", 1, 6, True)])
write("lookup", ramp(3, 5), "palette", imagej=True, colormap=ramp(3, 256, dtype="u2") * 256)

volume = ramp(4, 3, 5)
write("latin", volume, imagej=True, truncate=True, metadata={"axes": "ZYX", "unit": "um"})
replace("latin", b"unit=um", "unit=µm".encode("latin-1"))
write("truncated", volume, truncate=True)
# Whether the sample is odd. tifffile lists every page of bits, and still calls the file truncated.
write("truncated-listed", volume % 2 == 1, truncate=True)
write("four-axes", volume.reshape(2, 2, 3, 5))
ome = {"ome": True, "metadata": {"axes": "ZYX", "UUID": "urn:uuid:0"}}
write("ome-slices", volume, **ome)
write(
    "ome-channels",
    volume.reshape(2, 2, 3, 5),
    ome=True,
    metadata=ome["metadata"] | {"axes": "ZCYX"},
)
write("ome-part", volume, **ome)
replace("ome-part", b'SizeT="1"', b'SizeT="3"')
write("ome-shuffled", volume, **ome)
replace("ome-shuffled", b'IFD="0" PlaneCount="4"', b'IFD="0" FirstZ="3"    ')
with tifffile.TiffWriter(FILES / "two-arrays.tif") as file:
    file.write(volume[:2], photometric="minisblack")
    file.write(volume[2:], photometric="minisblack")

for name, below in [("preview-first", None), ("preview-above", 1)]:
    with tifffile.TiffWriter(FILES / f"{name}.tif") as file:
        file.write(ramp(2, 2), subfiletype=1, subifds=below)
        file.write(ramp(3, 5))
with tifffile.TiffWriter(FILES / "masked.tif") as file:
    file.write(ramp(3, 5))
    file.write(ramp(3, 5) > 9, photometric="mask", subfiletype=4)
