"""Pictures that tifffile and Pillow write are read as they read them, or refused by name.

Options are drawn at random. `PERSIWAVE_PICTURES=20000 pytest -s` draws more, and prints the counts.
"""

import os
import warnings
from collections import Counter

import numpy as np
import persiwave
import pytest
import tifffile
from PIL import Image

DRAWS = int(os.environ.get("PERSIWAVE_PICTURES", "300"))
LUMA = np.array([19595, 38470, 7471]) / 65536
# JPEG leaves a decoder some freedom in rounding, and in how it enlarges the chromas.
JPEG_TOLERANCE = 3

# What is not read, and its name in the refusal.
OTHER_COLOURS = {"palette": "palette", "separated": "CMYK", "cielab": "L*a*b*", "ycbcr": "YCbCr"}
OTHER_CODECS = {
    "zstd": "Zstandard",
    "lzma": "LZMA",
    "webp": "WebP",
    "png": "PNG",
    "jpeg2000": "JPEG 2000",
    "jpegxl": "JPEG XL",
    "lerc": "LERC",
}
FAX = ["tiff_ccitt", "group3", "group4"]
MODES = [
    "1",
    "L",
    "L",
    "LA",
    "P",
    "PA",
    "RGB",
    "RGB",
    "RGBA",
    "RGBX",
    "CMYK",
    "YCbCr",
    "LAB",
    "I",
    "I;16",
    "I;16B",
    "F",
]

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::UserWarning")


def pick(rng, *options):
    return options[rng.integers(len(options))]


def noise(rng, shape, dtype):
    """Values over the type's whole range, with some runs for the compressors."""
    dtype = np.dtype(dtype)
    if dtype.kind in "iu":
        values = rng.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype, endpoint=True)
    else:
        values = rng.normal(size=shape)
        values = values > 0 if dtype.kind == "b" else values.astype(dtype)
    if rng.random() < 0.3:
        values.flat[: rng.integers(values.size)] = values.flat[0]
    return values


def grey(colours):
    """The documented grey of red, green and blue on the last axis."""
    red, green, blue = np.moveaxis(colours[..., :3].astype(float), -1, 0)
    mixed = LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue
    mixed = mixed if colours.dtype.kind == "f" else np.floor(mixed + 0.5)
    return np.where((red == green) & (red == blue), red, mixed)


def from_tifffile(rng, path):
    """Writes a file. Gives its pixels, their tolerance, and the names by which it may be refused."""
    dtype = pick(
        rng,
        *[
            "u1",
            "u1",
            "u1",
            "u2",
            "u2",
            "u4",
            "u8",
            "i1",
            "i2",
            "i4",
            "i8",
            "f2",
            "f4",
            "f4",
            "f8",
            "?",
            "c8",
        ],
    )
    photometric = pick(rng, *["minisblack", "rgb"] * 5, "miniswhite", "miniswhite", *OTHER_COLOURS)
    compression = pick(
        rng, *[None, "lzw", "zlib", "deflate", "packbits", "jpeg"] * 4, *OTHER_CODECS
    )
    dtype = "u1" if compression in ("jpeg", "webp") and rng.random() < 0.9 else dtype
    extras = pick(rng, *[()] * 6, (0,), (1,), (2,), (0, 0), (2, 0))
    colours = {"rgb": 3, "ycbcr": 3, "cielab": 3, "separated": 4}.get(photometric, 1)
    samples, is_planar = colours + len(extras), rng.random() < 0.4
    pages = pick(rng, (), (), (), (2,), (5,))
    data = noise(rng, (*pages, *rng.integers(2, 50, 2), samples), dtype)
    options = {
        "photometric": photometric,
        "compression": compression,
        "extrasamples": extras or None,
        "planarconfig": None if samples == 1 else "separate" if is_planar else "contig",
        "predictor": compression in ("lzw", "zlib", "deflate", "packbits") and rng.random() < 0.5,
        "tile": pick(rng, None, None, (16, 16), (32, 16), (16, 64)),
        "rowsperstrip": pick(rng, None, 1, 7, 16),
        "extratags": pick(rng, [], [], [], [(274, "H", 1, int(rng.integers(1, 9)), False)]),
    }
    if photometric == "palette":
        options["colormap"] = noise(rng, (3, 256), "u2")
    bits = 1 if dtype == "?" else 8 * data.itemsize
    if dtype in ("u1", "u2", "u4") and compression is None and rng.random() < 0.5:
        options["bitspersample"] = bits = int(rng.integers(bits // 2 + 1 if bits > 8 else 1, bits))
        data >>= 8 * data.itemsize - bits
    stored = data[..., 0] if samples == 1 else np.moveaxis(data, -1, -3) if is_planar else data
    kind = pick(rng, {}, {}, {}, {"ome": True}, {"imagej": True}, {"bigtiff": True})
    if "ome" in kind or "imagej" in kind:
        axes = "YX" if samples == 1 else "SYX" if is_planar else "YXS"
        options["metadata"] = {"axes": "Z" * len(pages) + axes}
    layout = pick(rng, *["plain"] * 4, "bare", "truncated", "pyramid", "below", "preview first")
    small = stored[..., ::2, ::2] if samples == 1 or is_planar else stored[..., ::2, ::2, :]
    with tifffile.TiffWriter(path, byteorder=pick(rng, "<", ">"), **kind) as file:
        if layout == "preview first" and not kind:
            file.write(np.zeros((3, 5), "u1"), subfiletype=1, subifds=None if pages else 1)
        extra = {
            "bare": {"metadata": None},
            "truncated": {"truncate": True},
            "below": {"subifds": 1},
        }
        file.write(stored, **options | extra.get(layout, {}))
        if layout in ("pyramid", "below"):
            file.write(small, subfiletype=1, **options)
    with tifffile.TiffFile(path) as file:
        series = next(series for series in file.series if not series.keyframe.is_reduced)
        assert series.size == stored.size
        read = series.asarray().reshape(stored.shape)
        photometric = series.keyframe.photometric.name.lower()
        is_jpeg = compression == "jpeg"
    names = [OTHER_CODECS.get(compression), dtype == "c8" and "complex"]
    names += [not is_jpeg and OTHER_COLOURS.get(photometric), is_jpeg and bits > 8 and "JPEG of"]
    names += [(colours == 1 and samples > 2 or is_jpeg and extras) and "neither grey nor RGB"]
    names += [is_jpeg and (is_planar or photometric != "ycbcr") and OTHER_COLOURS.get(photometric)]
    if not is_jpeg and not any(names):
        # A file that tifffile cannot read back is no reference.
        np.testing.assert_array_equal(read, stored)
    read = read[..., None] if samples == 1 else np.moveaxis(read, -3, -1) if is_planar else read
    is_rgb = photometric == "rgb" or (photometric == "ycbcr" and is_jpeg and not is_planar)
    expected = grey(read) if is_rgb else read[..., 0].astype(float)
    if photometric == "miniswhite":
        expected = (2.0**bits - 1 if read.dtype.kind in "ub" else 0) - expected
    return expected, JPEG_TOLERANCE * is_jpeg, names, (dtype, stored.shape, kind, layout, options)


def picture(rng, mode, size):
    if mode in ("I", "I;16", "I;16B", "F"):
        dtype = {"I": pick(rng, "u2", "i4"), "F": "f4"}.get(mode, "u2")
        values = noise(rng, size[::-1], dtype).astype({"I": "i4", "I;16B": ">u2"}.get(mode, dtype))
        return Image.frombytes(mode, size, values.tobytes())
    if mode == "YCbCr":
        # Most triples are no colour at all.
        return picture(rng, "RGB", size).convert(mode)
    image = Image.frombytes(mode, size, noise(rng, (size[0] * size[1] * 4,), "u1").tobytes())
    if mode in ("P", "PA"):
        image.putpalette(rng.bytes(768))
    return image


def from_pillow(rng, path):
    kind, mode = pick(rng, "TIFF", "TIFF", "PNG", "JPEG", "MPO", "BMP", "PPM"), pick(rng, *MODES)
    size = tuple(map(int, rng.integers(1, 50, 2)))
    image, options, names = picture(rng, mode, size), {}, []
    if kind in ("TIFF", "PNG", "MPO") and rng.random() < 0.3:
        options |= {"save_all": True, "append_images": [picture(rng, mode, size)]}
    if kind == "TIFF":
        codecs = [None, "tiff_lzw", "tiff_adobe_deflate", "packbits", "lzma", "zstd"]
        # libtiff crashes on a codec that does not suit the mode.
        codecs += FAX * (mode == "1") + ["jpeg"] * 3 * (mode in ("L", "RGB", "YCbCr", "CMYK"))
        codec = pick(rng, *codecs)
        tags = [{}, {}, {266: 2}, {278: 16}, {262: 0} if mode in ("1", "L") else {}]
        tags += [{317: 3 if mode == "F" else 2}] * 2 * (mode != "1" and codec != "jpeg")
        options |= {"compression": codec, "tiffinfo": pick(rng, *tags)}
        options |= {"big_tiff": codec is None and rng.random() < 0.3}
        names += [OTHER_CODECS.get(codec), codec in FAX and "CCITT"]
        names += [{"P": "palette", "PA": "palette", "CMYK": "CMYK", "LAB": "L*a*b*"}.get(mode)]
        names += [317 in options["tiffinfo"] and codec in (None, "packbits") and "Predictor"]
    elif kind == "PNG":
        options |= {"optimize": pick(rng, False, True), "compress_level": pick(rng, 0, 6)}
        options |= pick(rng, {}, {"bits": pick(rng, 1, 2, 4)}) if mode == "P" else {}
        options |= pick(rng, {}, {"transparency": 1}) if mode in ("L", "P") else {}
        options |= {"default_image": pick(rng, False, True)}
    elif kind in ("JPEG", "MPO"):
        options |= {"quality": pick(rng, 10, 75, 100), "subsampling": pick(rng, -1, 0, 1, 2)}
        options |= {flag: rng.random() < 0.3 for flag in ("progressive", "optimize", "keep_rgb")}
        options |= {"restart_marker_blocks": pick(rng, 0, 0, 1, 3)}
    image.save(path, kind, **options)
    frames = []
    with Image.open(path) as read:
        for frame in range(read.n_frames if kind == "TIFF" else 1):
            read.seek(frame)
            is_plain = read.mode in ("1", "F") and kind != "BMP" or read.mode.startswith("I")
            is_lossy = kind in ("JPEG", "MPO") or options.get("compression") == "jpeg"
            read_as = read.convert("RGB") if is_lossy or read.mode == "LAB" else read
            frames.append(np.array(read if is_plain else read_as.convert("L")).astype(float))
    expected = np.array(frames) if len(frames) > 1 else frames[0]
    # Pillow may round luma to red, green and blue on the way.
    return (
        expected,
        max(JPEG_TOLERANCE * is_lossy, 2 * (mode == "YCbCr")),
        names,
        (kind, mode, size, options),
    )


def read(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", persiwave.PersiwaveWarning)
        [image] = persiwave.read_images(path)
    return image


@pytest.mark.parametrize("write", [from_tifffile, from_pillow])
def test_a_picture_is_read_as_its_writer_reads_it_or_refused_by_name(write, tmp_path):
    counts, wrong, path = Counter(), [], tmp_path / "picture"
    for seed in range(DRAWS):
        path.unlink(missing_ok=True)
        try:
            expected, tolerance, names, case = write(np.random.default_rng(seed), path)
        except Exception:  # noqa: BLE001
            # The writers reject a mix of options with errors of many types.
            counts["not written"] += 1
            continue
        try:
            np.testing.assert_allclose(read(path), expected, 0, tolerance, strict=True)
            counts["read"] += 1
        except ValueError as error:
            counts["refused"] += 1
            if not any(name and name in str(error) for name in names):
                wrong.append(f"seed {seed}, {case}: {error}")
        except AssertionError as error:
            wrong.append(f"seed {seed}, {case}: {error}")
    print(write.__name__, dict(counts))
    assert not wrong, "\n".join(wrong)
    assert counts["read"] > DRAWS / 4


@pytest.mark.parametrize(
    ("extension", "mode", "name"),
    [
        (extension, "RGB", extension.upper())
        for extension in [
            "gif",
            "avif",
            "dds",
            "dib",
            "icns",
            "ico",
            "im",
            "pcx",
            "qoi",
            "sgi",
            "tga",
            "pdf",
        ]
    ]
    + [("webp", "RGB", "WebP"), ("jp2", "L", "JPEG 2000"), ("j2k", "L", "JPEG 2000")]
    + [("eps", "L", "PostScript"), ("xbm", "1", "XBM"), ("msp", "1", "MSP"), ("blp", "P", "BLP")],
)
def test_pillows_other_formats_are_refused_by_name(extension, mode, name, tmp_path):
    path = tmp_path / f"picture.{extension}"
    Image.new(mode, (16, 16)).save(path)
    with pytest.raises(ValueError, match=f"the file is .*{name}"):
        persiwave.read_images(path)
