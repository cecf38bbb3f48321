"""The picture and the lines of `compare` are true of the places that they name."""

import base64
import io
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import persiwave
import pytest
from PIL import Image

SVG = "{http://www.w3.org/2000/svg}"
LINE = re.compile(
    r"birth (\S+):(\S+), persistence (\S+):(\S+): a diagram has (\S+) .* and (\S+) in"
)


def scattered(rng, bars, births):
    birth = rng.uniform(*births, bars)
    return np.c_[birth, birth + rng.uniform(0, 0.5, bars)]


def island(rng):
    """The second group has fewer bars, but it alone has any that are born after 1.5."""
    a = [scattered(rng, rng.poisson(300), (0, 1)) for _ in range(20)]
    bulk = [scattered(rng, rng.poisson(100), (0, 1)) for _ in range(20)]
    return a, [np.r_[bars, scattered(rng, 5, (1.5, 2))] for bars in bulk]


def crystal(rng):
    """All bars of the first group are tied, in the midst of those of a glass."""
    a = [np.tile([4 / 7, 6 / 7], (rng.poisson(400), 1)) for _ in range(20)]
    return a, [scattered(rng, rng.poisson(200), (0, 1)) for _ in range(20)]


def read(figure):
    """By row from the top and by column: red less blue, and the inside of each outline."""
    root = ElementTree.fromstring(figure._repr_svg_())
    image = next(root.iter(f"{SVG}image"))
    data = image.get("{http://www.w3.org/1999/xlink}href").split(",")[1]
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data)))).astype(int)
    corner = np.array([float(image.get(name)) for name in "xy"])
    scale = len(pixels) / float(image.get("width"))
    outlines = []
    for path in root.iter(f"{SVG}path"):
        ends = np.array(re.findall(r"[-\d.]+", path.get("d")), float)
        # The key's sample of the outline is a single stroke.
        if path.get("stroke-width") == "0.7" and len(ends) > 4:
            edges = np.rint((ends.reshape(-1, 2, 2) - corner) * scale).astype(int)
            crossings = np.zeros((len(pixels), len(pixels) + 1), int)
            for (x, y), (other_x, other_y) in edges:
                if x == other_x:
                    crossings[min(y, other_y), x] += 1
            outlines.append(crossings.cumsum(axis=1)[:, :-1] % 2 == 1)
    return (pixels[..., 0] - pixels[..., 2]) * (pixels[..., 3] > 0), outlines


def test_an_island_has_the_colour_of_its_own_group(rng):
    redness, outlines = read(persiwave.compare(*island(rng), permutations=99).plot())
    # The births run from 0 to about 2.5, so the middle of the picture lies in the gap.
    assert np.sign(redness[:, :100]).min() == 0 == np.sign(redness[:, 100:]).max()
    first, second = outlines
    assert (redness[first] > 50).all() and first[:, :100].sum() > 2000
    assert (redness[second] < -50).all() and second[:, 100:].sum() > 500


def test_a_crystal_is_red_at_its_tie_and_the_glass_is_blue(rng):
    redness, outlines = read(persiwave.compare(*crystal(rng), permutations=99).plot())
    rows, columns = np.nonzero(redness > 0)
    assert max(np.ptp(rows), np.ptp(columns)) < 8
    first, second = outlines
    assert (redness[first] > 50).all() and 0 < first.sum() <= 4
    assert (redness[second] < -20).all() and second.sum() > 5000


@pytest.mark.parametrize(("groups", "offset"), [(island, 0), (island, 1000), (crystal, 0)])
def test_a_printed_region_holds_the_printed_counts(rng, tmp_path, groups, offset):
    a, b = ([bars + offset for bars in group] for group in groups(rng))
    for name, group in [("a.csv", a), ("b.csv", b)]:
        rows = [f"{i},1,{x!r},{y!r}" for i, bars in enumerate(group) for x, y in bars.tolist()]
        (tmp_path / name).write_text("\n".join(["diagram,dim,birth,death", *rows]))
    args = [sys.executable, "-m", "persiwave", "compare", "a.csv", "b.csv", "--permutations=99"]
    done = subprocess.run(args, cwd=tmp_path, check=True, capture_output=True, text=True)
    lines = np.array(LINE.findall(done.stderr), float)
    assert set(np.sign(lines[:, 4] - lines[:, 5])) == {-1, 1}
    for first, last, shortest, longest, *means in lines:
        for group, mean in zip((a, b), means, strict=True):
            birth, death = np.concatenate(group).T
            born = (first <= birth) & (birth <= last)
            inside = born & (shortest <= death - birth) & (death - birth <= longest)
            assert inside.sum() / len(group) == pytest.approx(mean, rel=0.006)
