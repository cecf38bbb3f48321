"""Reads the report in headless Chromium, on a phone and on a desktop.

Needs pytest, playwright and `chromium` on the PATH. PERSIWAVE_BIN names the binary.
"""

import os
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

# The size on the screen of the first span of each line of a figure, which is never a subscript.
TEXT_SIZES = """() => [...document.querySelectorAll("figure text > tspan:first-child")].map(
    span => span.getAttribute("font-size") * span.ownerSVGElement.getBoundingClientRect().width
        / span.ownerSVGElement.viewBox.baseVal.width)"""
# For each table and figure, whether it is cut off, and whether words above it say so.
BOXES = """() => [...document.querySelectorAll("table, figure svg")].map(item => {
    const box = item.parentElement, above = box.previousElementSibling;
    return [item.getBoundingClientRect().width > box.clientWidth + 1,
            above !== null && above.checkVisibility() && /scroll/.test(above.textContent)];
})"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    program = os.environ.get("PERSIWAVE_BIN", "persiwave")
    command = [program, "reproduce", "--quick", "fig2", "fig5", "--out", folder]
    subprocess.run(command, check=True, capture_output=True)
    return folder / "report.html"


@pytest.fixture(scope="module")
def page(report):
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        yield browser.new_page()


def show(page, report, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(report.as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize("width", [390, 850, 1440])
def test_the_text_of_figures_can_be_read(page, report, width):
    show(page, report, width)
    assert min(page.evaluate(TEXT_SIZES)) >= 9


@pytest.mark.parametrize(("width", "any_is_cut"), [(390, True), (1440, False)])
def test_what_is_cut_off_says_so_and_nothing_else_does(page, report, width, any_is_cut):
    show(page, report, width)
    boxes = page.evaluate(BOXES)
    assert all(is_cut == says_so for is_cut, says_so in boxes)
    assert any(is_cut for is_cut, _ in boxes) == any_is_cut


def test_no_standard_error_is_given_as_zero(report):
    text = report.read_text(encoding="utf-8")
    assert "± " in text
    assert not re.search(r"± 0\.0+\b", text)
