"""Drives the teaching page in headless Chromium.

Needs pytest, playwright and `chromium` on the PATH. PERSIWAVE_BIN names the binary.
"""

import csv
import io
import itertools
import math
import os
import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

PERSIWAVE = os.environ.get("PERSIWAVE_BIN", "persiwave")
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESKTOP = {"viewport": {"width": 1440, "height": 810}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
SHAPES = ["Two rings", "3 points", "14 points", "Noisy circle", "Clusters", "Sphere", "Torus"]
IMAGES = ["Three basins", "Ring", "Ring with noise"]
AWKWARD_NAME = "<!--<script><img src=x onerror=console.error(1)> \"&amp;' ünï.csv"
LOOP_COLOUR = [0xD5, 0x5E, 0x00]


def persiwave(*args, stdin=None):
    command = [PERSIWAVE, *map(str, args)]
    done = subprocess.run(command, check=False, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)


@pytest.fixture(scope="module")
def default_page(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "demo.html"
    persiwave("demo", "-o", path)
    return path


@contextmanager
def opened(browser, path, device):
    """The page, which must log nothing and request nothing but itself."""
    with browser.new_context(reduced_motion="reduce", **device) as context:
        page, messages, requests = context.new_page(), [], []
        page.on("console", lambda message: messages.append(message.text))
        page.on("pageerror", lambda error: messages.append(str(error)))
        context.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        yield page
        settle(page)
        assert messages == []
        assert requests == [path.as_uri()]


@pytest.fixture
def page(browser, default_page):
    with opened(browser, default_page, DESKTOP) as page:
        yield page


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def picture(page, selector):
    settle(page)
    return page.locator(selector).first.evaluate("canvas => canvas.toDataURL()")


@contextmanager
def redraws(page, *selectors):
    before = [picture(page, selector) for selector in selectors]
    yield
    same = [s for s, old in zip(selectors, before, strict=True) if picture(page, s) == old]
    assert same == []


def loop_pixels(page, selector):
    """Where a canvas has the full colour of a loop, from the top down."""
    settle(page)
    return page.locator(selector).evaluate(
        """(canvas, colour) => {
            const { width, height } = canvas, found = [];
            const copy = new OffscreenCanvas(width, height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            const { data } = copy.getImageData(0, 0, width, height);
            for (let i = 0; i < width * height; i++) {
                if ([...colour, 255].every((value, k) => data[4 * i + k] === value)) {
                    found.push({ x: i % width, y: Math.floor(i / width) });
                }
            }
            return found;
        }""",
        LOOP_COLOUR,
    )


def numbers(page, selector):
    text = page.inner_text(selector).replace(",", "")
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


def saved(page, link="#save"):
    with page.expect_download() as download:
        page.click(link)
    return download.value.path().read_text()


def choose(page, name):
    page.get_by_role("radio", name=name, exact=True).check()


def parsed(table):
    return [[float(x) for x in row] for row in csv.reader(io.StringIO(table))]


def bars_of(*args, stdin):
    rows = csv.DictReader(io.StringIO(persiwave(*args, stdin=stdin).stdout))
    return [(int(row["dim"]), float(row["birth"]), float(row["death"])) for row in rows]


def betti_of(bars, dims, scale):
    return [sum(k == dim and b <= scale < d for k, b, d in bars) for dim in dims]


def check_against_alpha(page, cloud):
    """Switches at each stop: the radius is half the diameter, and the numbers are the engine's."""
    points = parsed(cloud)
    dims, bars = range(len(points[0])), bars_of("alpha", "-", stdin=cloud)
    last = int(page.get_attribute("#scale", "max"))
    for stop in [*range(0, last, last // 7), last]:
        choose(page, "Rips")
        page.fill("#scale", str(stop))
        diameter = float(page.inner_text("#scale-value"))
        rips, promised = numbers(page, "#simplices")[1:], numbers(page, "#rival")
        choose(page, "Alpha")
        radius = float(page.inner_text("#scale-value"))
        assert radius == diameter / 2
        betti = betti_of(bars, dims, radius)
        assert [int(page.inner_text(f"#betti{dim}")) for dim in dims] == betti, radius
        vertices, edges, triangles = numbers(page, "#simplices")
        assert [edges, triangles] == promised and numbers(page, "#rival") == rips
        assert edges <= rips[0] and triangles <= rips[1]
        if len(dims) == 2:
            assert vertices - edges + triangles == betti[0] - betti[1]
    assert page.locator("#bar option").count() == 1 + len(bars)
    assert page.inner_text("label[for=scale]").startswith("Radius")
    assert betti == [1, 0, 0][: len(dims)]


def check_against_rips(page, cloud):
    """Slides the scale, and holds what the page shows against the engine and a plain count."""
    points = parsed(cloud)
    dims = range(len(points[0]))
    bars = bars_of("rips", "-", "--max-dim", dims[-1], stdin=cloud)
    assert page.locator("#bar option").count() == 1 + len(bars)
    assert page.is_visible("#betti2") == (2 in dims)
    last, seen = int(page.get_attribute("#scale", "max")), set()
    for stop in [*range(0, last, last // 14), last]:
        page.fill("#scale", str(stop))
        scale = float(page.inner_text("#scale-value"))
        betti = betti_of(bars, dims, scale)
        assert [int(page.inner_text(f"#betti{dim}")) for dim in dims] == betti, scale
        seen.add(tuple(betti))

        later = [set() for _ in points]
        for (i, p), (j, q) in itertools.combinations(enumerate(points), 2):
            if math.sqrt(sum((x - y) * (x - y) for x, y in zip(p, q, strict=True))) <= scale:
                later[i].add(j)
        triangles = sum(len(ends & later[j]) for ends in later for j in ends)
        assert numbers(page, "#simplices") == [len(points), sum(map(len, later)), triangles]
    assert len(seen) >= min(4, len(points) - 1)
    assert betti == [1, 0, 0][: len(dims)]


def test_the_page_is_small_and_the_same_on_one_thread(default_page):
    assert default_page.stat().st_size < 5_000_000
    same = persiwave("demo", "--threads", 1, "-o", "-").stdout == default_page.read_text("utf-8")
    assert same


@pytest.mark.parametrize("shape", SHAPES)
def test_betti_numbers_are_the_engines(page, shape):
    assert page.locator("#shapes label").all_inner_texts() == SHAPES
    page.get_by_label(shape).check()
    cloud = saved(page)
    check_against_rips(page, cloud)
    check_against_alpha(page, cloud)


def test_only_alpha_sees_the_gap_between_three_balls(page):
    choose(page, "3 points")
    assert (numbers(page, "#simplices"), page.inner_text("#betti1")) == ([3, 3, 1], "0")
    with redraws(page, "#complex", "#barcode", "#diagram"):
        choose(page, "Alpha")
    assert (numbers(page, "#simplices"), page.inner_text("#betti1")) == ([3, 3, 0], "1")
    page.select_option("#bar", index=1)
    assert loop_pixels(page, "#complex")
    choose(page, "Rips")
    assert loop_pixels(page, "#complex") == []
    assert "no clear match" in page.inner_text("#story")


def test_the_switch_keeps_the_balls_and_the_picked_loop(page):
    for layer in ["#edges", "#triangles"]:
        page.uncheck(layer)
    balls = picture(page, "#complex")
    choose(page, "Alpha")
    assert picture(page, "#complex") == balls
    page.select_option("#bar", index=2)
    radius = numbers(page, "#story")[1]
    choose(page, "Rips")
    assert numbers(page, "#story")[1] == pytest.approx(2 * radius, rel=1e-3)
    assert len(loop_pixels(page, "#complex")) > 300


@pytest.mark.parametrize("image", IMAGES)
def test_an_images_betti_numbers_are_the_engines(page, image):
    assert page.locator("#images label").all_inner_texts() == IMAGES
    choose(page, image)
    table = saved(page, "#image-save")
    values, bars = list(itertools.chain(*parsed(table))), bars_of("cubical", "-", stdin=table)
    assert page.locator("#image-bar option").count() == 1 + len(bars)
    seen = set()
    for level in range(0, 101, 5):
        page.fill("#image-scale", str(level))
        assert page.inner_text("#image-scale-value") == str(level)
        betti = betti_of(bars, [0, 1], level)
        assert [int(page.inner_text(f"#image-betti{dim}")) for dim in [0, 1]] == betti, level
        assert numbers(page, "#pixels") == [sum(value <= level for value in values), len(values)]
        seen.add(tuple(betti))
    assert len(seen) >= 3


def test_a_click_on_an_images_bar_marks_its_pixels(page):
    with redraws(page, "#image", "#image-barcode", "#image-diagram"):
        choose(page, "Ring")
    assert loop_pixels(page, "#image") == []
    page.click("#image-barcode", position=loop_pixels(page, "#image-barcode")[0])
    birth, death = numbers(page, "#image-story")
    rows = parsed(saved(page, "#image-save"))
    assert death == rows[len(rows) // 2][len(rows) // 2]

    # The image is centred at the top of its canvas, and the mark is a pixel's outline.
    mark = loop_pixels(page, "#image")
    xs, ys = ([spot[axis] for spot in mark] for axis in "xy")
    width, height = page.locator("#image").evaluate("canvas => [canvas.width, canvas.height]")
    em = 0.85 * page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)")
    cell = min(width, height - 3 * em) // len(rows)
    column = ((min(xs) + max(xs)) / 2 - width / 2) / cell + len(rows) / 2
    assert rows[int((min(ys) + max(ys)) / 2 / cell)][int(column)] == birth

    page.fill("#image-scale", "0")
    page.click("#image-play")
    expect(page.locator("#image-scale-value")).not_to_have_text("0")


def test_each_control_of_the_complex_redraws_it(page):
    with redraws(page, "#complex", "#barcode", "#diagram"):
        page.get_by_label("Sphere").check()
    with redraws(page, "#complex", "#barcode", "#diagram"):
        page.fill("#scale", "250")
    for layer in ["#balls", "#triangles", "#edges"]:
        with redraws(page, "#complex"):
            page.uncheck(layer)
    for angle in ["#turn", "#tilt"]:
        with redraws(page, "#complex"):
            page.fill(angle, "70")
    with redraws(page, "#complex"):
        canvas = page.locator("#complex")
        canvas.drag_to(canvas, target_position={"x": 20, "y": 20})


def test_play_grows_the_scale_until_paused(page):
    page.fill("#scale", "0")
    page.click("#play")
    expect(page.locator("#scale-value")).not_to_have_text("0")
    page.get_by_role("button", name="Pause").click()
    paused = page.input_value("#scale")
    page.wait_for_timeout(200)
    assert page.input_value("#scale") == paused


@pytest.mark.parametrize("canvas", ["#barcode", "#diagram"])
def test_a_click_on_a_bar_lights_its_cycle(page, canvas):
    assert loop_pixels(page, "#complex") == []
    page.click(canvas, position=loop_pixels(page, canvas)[0])
    assert page.locator("#bar").evaluate("list => list.selectedIndex") == 1
    assert len(loop_pixels(page, "#complex")) > 500


@pytest.mark.parametrize("kind", ["Rips", "Alpha"])
def test_picking_a_bar_moves_the_scale_into_its_life(page, kind):
    choose(page, kind)
    page.get_by_label("Sphere").check()
    names = page.locator("#bar option").all_inner_texts()
    for dim, noun in enumerate(["Piece", "Loop", "Void"]):
        shortest = [name for name in names if name.startswith(noun)][-1]
        page.fill("#scale", page.get_attribute("#scale", "max"))
        page.select_option("#bar", label=shortest)
        birth, death = map(float, shortest.split()[1::2])
        assert birth <= float(page.inner_text("#scale-value")) <= death
        assert int(page.inner_text(f"#betti{dim}")) >= 1
        assert noun.lower() in page.inner_text("#story")


@pytest.mark.parametrize("estimator", ["One grid", "Coarse to fine"])
def test_diagrams_pile_up_and_coefficients_thin_out(page, estimator):
    page.get_by_label(estimator).check()
    for stop in range(int(page.get_attribute("#size", "max")) + 1):
        with redraws(page, "#pile", "#density", "#coefficients"):
            page.fill("#size", str(stop))
        loops, clouds = numbers(page, "#piled")
        assert clouds == 2**stop == int(page.inner_text("#size-value"))
        assert numbers(page, "#mass") == [pytest.approx(loops / clouds, abs=0.051)]
    page.fill("#tau", "0")
    kept, whole = numbers(page, "#kept")
    assert kept == whole
    for stop in range(1, int(page.get_attribute("#tau", "max")) + 1):
        with redraws(page, "#density"):
            page.fill("#tau", str(stop))
        before, kept = kept, numbers(page, "#kept")[0]
        assert kept <= before
        assert numbers(page, "#compression") == [pytest.approx(100 - 100 * kept / whole, abs=0.51)]
    assert kept < 0.7 * whole


def test_the_orbits_are_told_apart(page):
    assert numbers(page, "#classes") == [2, 3.5, 4, 4.1, 4.3]
    with redraws(page, "#classes canvas:not(.orbit)", "#map-key"):
        page.get_by_label("What speaks").check()
    counts = [int(cell) for cell in page.locator("#confusion td").all_inner_texts()]
    accuracy, held_out = numbers(page, "#accuracy")
    assert sum(counts) == 5 * held_out
    assert accuracy == round(100 * sum(counts[::6]) / sum(counts)) > 70

    right = 0
    for asked, guess in enumerate(page.locator("#guesses button").all(), start=1):
        assert "%" not in page.inner_text("#guesses")
        guess.click()
        shares = re.findall(r"(\d+)%", page.inner_text("#guesses"))
        assert sum(map(int, shares)) == pytest.approx(100, abs=3)
        right += "✓" in guess.inner_text()
        assert f"You {right}/{asked}," in page.inner_text("#verdict")
        with redraws(page, "#mystery", "#mystery-loops"):
            page.click("#next")


def test_the_keyboard_reaches_and_works_every_control(page):
    page.get_by_label("Two rings").focus()
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_label("Torus")).to_be_checked()
    steps = [
        ("#kinds :checked", "ArrowRight", "#complex"),
        ("#play", None, None),
        ("#scale", "PageDown", "#barcode"),
        *[(layer, "Space", "#complex") for layer in ["#balls", "#edges", "#triangles"]],
        ("#save", None, None),
        *[(angle, "ArrowRight", "#complex") for angle in ["#turn", "#tilt"]],
        ("#bar", "ArrowDown", "#complex"),
        ("#images :checked", "ArrowRight", "#image"),
        ("#image-play", None, None),
        ("#image-scale", "PageDown", "#image"),
        ("#covered", "Space", "#image"),
        ("#image-save", None, None),
        ("#image-bar", "ArrowDown", "#image"),
        ("#estimator :checked", "ArrowRight", "#density"),
        ("#size", "ArrowRight", "#pile"),
        ("#tau", "End", "#coefficients"),
        ("#view :checked", "ArrowRight", "#map-key"),
        *[(f"#guesses :nth-child({i}):is(button)", None, None) for i in range(1, 6)],
        ("#next", "Enter", "#mystery"),
    ]
    for control, key, canvas in steps:
        page.keyboard.press("Tab")
        expect(page.locator(control)).to_be_focused()
        if key:
            with redraws(page, canvas):
                page.keyboard.press(key)


def test_a_phone_fits_the_page_and_picks_by_touch(browser, default_page):
    with opened(browser, default_page, PHONE) as page:
        page.tap("#barcode", position=loop_pixels(page, "#barcode")[0])
        assert loop_pixels(page, "#complex")
        page.get_by_label("Torus").tap()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.locator("#diagram").scroll_into_view_if_needed()
        expect(page.locator("#scale")).to_be_in_viewport()
        page.locator("#image-diagram").scroll_into_view_if_needed()
        expect(page.locator("#image-scale")).to_be_in_viewport()
        page.get_by_role("link", name="Five classes").tap()
        expect(page.locator("#orbits-title")).to_be_in_viewport()


@pytest.mark.parametrize(("shape", "size"), [("circle", 40), ("torus", 2000)])
def test_the_users_cloud_comes_first_and_its_name_stays_text(browser, tmp_path, shape, size):
    cloud, path = tmp_path / AWKWARD_NAME, tmp_path / "own.html"
    persiwave("sample", shape, "--points", size, "--noise", 0.1, "-o", cloud)
    notes = persiwave("demo", cloud, "-o", path).stderr
    assert tmp_path.name not in path.read_text("utf-8")
    with opened(browser, path, PHONE) as page:
        assert page.locator("#shapes label").all_inner_texts() == [AWKWARD_NAME, *SHAPES]
        assert page.locator("img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        note = f"{AWKWARD_NAME} is subsampled to 150"
        assert (note in notes) == (note in page.inner_text("#one")) == (size > 150)

        points = saved(page)
        given = {tuple(map(float, row.split(","))) for row in cloud.read_text().split()[-size:]}
        shown = {tuple(map(float, row.split(","))) for row in points.split()}
        assert shown <= given and len(shown) == min(size, 150)
        check_against_rips(page, points)
        check_against_alpha(page, points)


def test_a_cloud_that_alpha_refuses_is_shown_with_rips(browser, tmp_path):
    path = tmp_path / "own.html"
    notes = persiwave("demo", "-", "-o", path, stdin="0,0\n1e-310,0\n1e-290,1e-290\n").stderr
    with opened(browser, path, DESKTOP) as page:
        assert "without alpha" in notes and "without alpha" in page.inner_text("#note")
        choose(page, "Two rings")
        choose(page, "Alpha")
        page.locator("#shapes input").first.check()
        expect(page.locator("#kinds input").first).to_be_checked()
        expect(page.locator("#kinds input").last).to_be_disabled()
