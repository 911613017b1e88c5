import re

import pytest

from tests.manual.pages import PAGES, ROOT, prose


def links(page):
    """The file and anchor of each link or picture within the repository."""
    for address in re.findall(r"\]\((?!https?:)(.*?)\)", prose(page)):
        path, _, anchor = address.partition("#")
        yield ((ROOT / page).parent / path).resolve() if path else ROOT / page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_anchor_and_picture_resolves(page):
    broken = [
        f"{path}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


@pytest.mark.parametrize("page", PAGES)
def test_every_source_path_exists(page):
    paths = re.findall(r"`((?:portal|schemes|scoring|tests|templates|static)/[\w/.-]+)`", prose(page))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_readme_lists_every_page():
    assert {ROOT / page for page in PAGES[1:]} <= {path for path, _ in links("README.md")}


def test_every_picture_is_shown_and_described():
    shown = {path for page in PAGES for path, _ in links(page) if path.suffix == ".png"}
    assert shown == set((ROOT / "docs" / "images").glob("*.png"))
    assert [page for page in PAGES if "![]" in prose(page)] == []


def test_the_source_names_only_pages_that_exist():
    files = [
        path
        for package in ("portal", "schemes", "scoring")
        for pattern in ("*.py", "*.toml")
        for path in (ROOT / package).rglob(pattern)
    ]
    named = {page for path in files for page in re.findall(r"docs/[\w/-]+\.md", path.read_text("utf-8"))}
    assert named <= set(PAGES)
