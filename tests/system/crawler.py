"""Follows the portal's links in a browser, and notes what would keep somebody from using a page."""

import os
import re
from collections import deque
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from axe_playwright_python.sync_playwright import Axe
from django.urls import Resolver404, resolve

#: Tabs through every page and opens every table of the admin, which takes too long for each CI run.
IS_THOROUGH = bool(os.environ.get("THOROUGH"))
DESKTOP, PHONE = {"width": 1200, "height": 800}, {"width": 390, "height": 800}
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
#: The rules whose answer depends on the layout.
AT_ANY_WIDTH = ["target-size", "scrollable-region-focusable"]
#: Arguments that choose between different pages, and not between records.
_CHOOSING = ("topic", "table")
# Preloading copies style sheets inline, which the content security policy reports as the page's fault.
_VIOLATIONS = """runOnly => axe.run({runOnly, preload: false, resultTypes: ["violations"]}).then(
    found => found.violations.map(
        rule => `${rule.id} (${rule.nodes.length}): ${rule.nodes[0].html.slice(0, 200)}`))"""
_WATCH_TABBING = Path(__file__).with_name("tabbing.js").read_text()
_LINKS = "() => [...document.links].filter(a => a.origin === location.origin && !a.hash).map(a => a.href)"
_OVERFLOW = "() => document.documentElement.scrollWidth - document.documentElement.clientWidth"


def route(name):
    """One class serves the admin's every table but accounts, so a page of one table stands for the rest."""
    return name if IS_THOROUGH else re.sub(r"^admin:schemes_(?!accounts_)[a-z]+_", "admin:record_", name)


def shape(url):
    """The route's name, and whatever else in the address makes it a different kind of page."""
    parts = urlsplit(url)
    try:
        match = resolve(parts.path)
    except Resolver404:
        return (parts.path,)
    # The admin links to every combination of its filters.
    query = () if match.namespace == "admin" else sorted(parse_qs(parts.query))
    return route(match.view_name), *map(match.kwargs.get, _CHOOSING), *query


class Crawler:
    def __init__(self, not_pages):
        self.not_pages = not_pages
        self.problems, self.reached, self._seen = [], set(), set()

    def watch(self, page):
        page.add_init_script(Axe().axe_script)
        page.set_viewport_size(DESKTOP)
        page.on("console", lambda message: message.type == "error" and self._logged(page, message))
        page.on("pageerror", lambda error: self._note(page, f"script error: {error}"))
        return page

    def crawl(self, page, *starts):
        """Checks the starting pages, and each kind of page beyond them that nobody has yet been to."""
        self._seen.update(map(shape, starts))
        waiting = deque(starts)
        while waiting:
            url = waiting.popleft()
            response = page.goto(url)
            self.reached.add(shape(url)[0])  # It may only redirect.
            if not response.ok:
                self._note(page, f"a link gave status {response.status}")
            self.check(page)
            for link in page.evaluate(_LINKS):
                found = shape(link)
                is_page = found[0] not in self.not_pages and "format" not in found
                if is_page and found not in self._seen:
                    self._seen.add(found)
                    waiting.append(link)

    def check(self, page):
        self.reached.add(shape(page.url)[0])
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        for violation in page.evaluate(_VIOLATIONS, WCAG_22_AA):
            self._note(page, violation)
        if IS_THOROUGH:
            self.tab_through(page)
        page.set_viewport_size(PHONE)
        for violation in page.evaluate(_VIOLATIONS, AT_ANY_WIDTH):
            self._note(page, f"on a phone, {violation}")
        if pixels := page.evaluate(_OVERFLOW):
            self._note(page, f"{pixels} pixels too wide for a phone")
        page.set_viewport_size(DESKTOP)

    def tab_through(self, page):
        for _ in range(page.evaluate(_WATCH_TABBING)):
            page.keyboard.press("Tab")
        for problem in page.evaluate("tabbing.report()"):
            self._note(page, problem)

    def _logged(self, page, message):
        # The browser logs an error page's own status, which `crawl` judges for itself.
        if not (message.text.startswith("Failed to load") and "/static/" not in message.location["url"]):
            self._note(page, f"console: {message.text[:200]}")

    def _note(self, page, problem):
        self.problems.append(f"{page.url}: {problem}")
