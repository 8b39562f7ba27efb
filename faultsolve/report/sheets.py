"""The style sheets. Every rule is scoped to a class, and no page has an id or a script."""

import re
from functools import cache
from importlib.resources import files

from faultsolve.report.markup import Markup, tag

CARD = "faultsolve-card"
"""The scope of an SVG file, whose light colours must not reach the fragments of a notebook that shows it."""


@cache
def _sheet(name: str) -> str:
    return (files("faultsolve.report") / "styles" / f"{name}.css").read_text(encoding="utf-8")


def for_html(body: Markup) -> Markup:
    """The styles of a page or a fragment, with a rule for each row and each choice that `body` has."""
    rules = [_sheet("palette"), _sheet("page"), _sheet("picture")]
    for name, attribute in (("row", "data-key"), ("choice", "data-panel")):
        keys = dict.fromkeys(re.findall(rf' {attribute}="(\d+)"', body.source))
        rules += [_sheet(name).replace("KEY", key) for key in keys]
    return tag("style", Markup("".join(rules)))


def for_svg() -> Markup:
    """The pictures' styles in plain light colours, since drawing programs know no CSS variables."""
    light = dict(re.findall(r"(--[\w-]+): light-dark\((#\w+),", _sheet("palette")))
    plain = re.sub(r"var\((--[\w-]+)\)", lambda name: light[name[1]], _sheet("picture"))
    return tag("style", Markup(plain.replace(".faultsolve ", f".{CARD} ")))
