"""The pages in real headless Chromium."""

import shutil
from dataclasses import replace

import pytest

import faultsolve as fs
from benchmarks import families
from tests.report.samples import HOSTILE, KINDS, SHOWN, proof, sample

_FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_FLAGS += ["--disable-component-update", "--disable-sync"]
_VARIANTS = {
    "dem",
    "explained",
    "infinite",
    "unread relation",
    "up to a Pauli",
    "different maps",
    "tolerant",
    "diagram",
}
"""Samples whose pages have no element that the others lack."""
_LIT = """halos => halos.filter(halo => getComputedStyle(halo).opacity == 1)
    .map(halo => halo.closest("[data-marks]").dataset.marks)"""


@pytest.fixture(scope="module")
def tab():
    executable = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if executable is None:
        pytest.skip("no Chromium is on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=_FLAGS)
        yield browser.new_page()
        browser.close()


@pytest.fixture
def show(tab, tmp_path):
    """Opens a document. The test fails if it logs, throws, opens a dialog or requests anything."""
    events, opened = [], []

    def record(event):
        if getattr(event, "url", None) not in opened:
            events.append(event)

    def visit(source, suffix="html"):
        path = tmp_path / f"{len(opened)}.{suffix}"
        path.write_text(source, encoding="utf-8")
        opened.append(path.as_uri())
        tab.goto(opened[-1])
        return tab

    kinds = ("console", "pageerror", "request", "dialog")
    tab.set_viewport_size({"width": 1280, "height": 800})
    tab.emulate_media(color_scheme="light")
    tab.mouse.move(0, 0)
    for kind in kinds:
        tab.on(kind, record)
    yield visit
    for kind in kinds:
        tab.remove_listener(kind, record)
    assert events == []


def notebook(*things, body="<body>"):
    return f'<!doctype html><meta charset="utf-8">{body}<h1>Mine</h1>' + "".join(each._repr_html_() for each in things)


def lit(scope):
    return scope.locator(".fs-halo").evaluate_all(_LIT)


def style(locator, name):
    return locator.first.evaluate("(element, name) => getComputedStyle(element)[name]", name)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in _VARIANTS])
def test_a_page_is_quiet_and_offline_and_fits_a_phone(show, kind):
    page = show(sample(kind).to_html())
    assert page.locator("h1").inner_text() == page.title()
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


@pytest.mark.parametrize("kind", ["circuit", "code", "relation", "normal form", "verify"])
def test_nothing_is_drawn_outside_an_svg_file(show, kind):
    page = show(sample(kind).to_svg(), "svg")
    card, picture = (page.locator(name).bounding_box() for name in ("svg > rect", "svg > g"))
    assert 0 <= picture["x"] < picture["x"] + picture["width"] <= card["width"]
    assert 0 <= picture["y"] < picture["y"] + picture["height"] <= card["height"]


@pytest.mark.parametrize(("kind", "key"), [("circuit", "2"), ("dem", "3"), ("relation", "102"), ("tolerance", "1")])
@pytest.mark.parametrize("action", ["hover", "focus"])
def test_pointing_at_a_row_marks_its_fault_alone(show, kind, key, action):
    page = show(sample(kind).to_html())
    assert lit(page) == []
    getattr(page.locator(f'tr[data-key="{key}"]'), action)()
    assert set(lit(page)) == {key}
    assert all(lit(figure) for figure in page.locator(f'figure:has([data-marks="{key}"])').all())


@pytest.mark.parametrize("width", [800, 1280])
def test_the_table_is_next_to_the_first_picture(show, width):
    page = show(sample("circuit").to_html())
    page.set_viewport_size({"width": width, "height": 800})
    picture, table = (page.locator(name).first.bounding_box() for name in ("figure", "table"))
    assert table["y"] < picture["y"] + picture["height"] + 40


def test_the_keyboard_walks_through_the_webs(show):
    page = show(sample("info").to_html())
    webs = sample("info").stabilizing_webs
    panel = page.locator("form").first.locator("[data-panel]:visible")
    assert webs[0].boundary in panel.inner_text()
    page.locator("input").first.press("ArrowDown")
    assert webs[1].boundary in panel.inner_text()
    assert page.locator("form").last.locator(".fs-web-Z:visible").count() == 1


def test_fragments_leave_each_other_and_the_notebook_alone(show):
    page = show(notebook(sample("dem"), sample("dem"), sample("derivation"), sample("derivation")))
    cells = page.locator("div.faultsolve").all()
    cells[1].locator("tr[data-key]").first.hover()
    assert (lit(cells[0]), lit(cells[1])) == ([], ["1"])
    cells[2].locator("input").nth(1).check()
    assert [cell.locator("[data-panel]:visible").get_attribute("data-panel") for cell in cells[2:]] == ["1", "0"]
    assert style(page.locator("body > h1"), "fontSize") == "32px"


def test_colours_follow_the_system_unless_a_notebook_has_its_own_theme(show):
    def dark(page):
        shades = style(page.locator("div.faultsolve"), "backgroundColor"), style(page.locator(".fs-wire"), "stroke")
        paper, ink = (int(shade[4:].split(",")[0]) for shade in shades)
        assert abs(paper - ink) > 180
        return paper < ink

    page = show(sample("relation").to_html())
    assert not dark(page)
    page.emulate_media(color_scheme="dark")
    assert dark(page)
    assert not dark(show(notebook(sample("relation"), body='<body data-jp-theme-light="true">')))


def test_hostile_file_names_tags_and_labels_stay_text(show, tmp_path):
    path = tmp_path / f"{HOSTILE}.stim"
    label = "</style></title><img src=x onerror=alert(3)>"
    path.write_text(f"R 0\nX_ERROR[{label}](0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n")
    named = replace(families.ring(6), name=HOSTILE + label, notes=(HOSTILE,))
    for thing in (fs.distance(path), named, proof(HOSTILE + label), fs.equivalent(named, families.spider(6))):
        for source in (thing.to_html(), notebook(thing)):
            page = show(source)
            assert SHOWN in page.inner_text("body") and label in page.inner_text("body")
            assert page.locator("img, script").count() == 0
    assert SHOWN + label in show(named.to_svg(), "svg").locator("svg > title").text_content()
