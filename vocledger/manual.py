"""Help: the pages of `docs/`, served by the product. Each keeps its file's name, so their links hold as written."""

import itertools
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

from facilities.access import Access, facility_view

CONTENTS = {
    "Start here": ("first-week.md", "glossary.md"),
    "Every day": ("logging-usage.md", "results.md", "alerts.md", "devices.md", "deadlines.md"),
    "Compliance": ("deviations.md", "planning.md", "reports.md", "records.md"),
    "Set-up": ("importing.md", "permit.md", "materials.md", "data-sheets.md", "purchases.md"),
    "The rules": tuple(
        f"rules/{name}.md" for name in ("README", "missouri", "north-carolina", "aerospace", "permit-limits")
    ),
    "The server": ("install.md", "administration.md"),
    "For programmers": (
        "interfaces.md",
        "record-set.md",
        "api.md",
        "architecture.md",
        "rules/adding-a-rule.md",
        "performance.md",
    ),
}


class Page(NamedTuple):
    title: str
    html: SafeString


@cache
def _files() -> dict[str, Path]:
    root = Path(settings.MANUAL_FOLDER)
    return {file.relative_to(root).as_posix(): file for file in root.rglob("*") if file.suffix in (".md", ".png")}


def title_of(name: str) -> str:
    with _files()[name].open(encoding="utf-8") as file:
        return file.readline().strip("# \n")


@cache
def page_named(name: str) -> Page:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(re.sub(r"(?s)<!--.*?-->", "", _files()[name].read_text(encoding="utf-8")))
    taken: list[str] = []
    for token, text in itertools.pairwise(tokens):
        token.attrs.pop("style", None)  # a column's alignment, which the content security policy would refuse
        if token.type == "heading_open":
            taken.append(anchor := re.sub(r"[^\w -]", "", text.content.lower()).replace(" ", "-"))
            token.attrSet("id", anchor if (before := taken.count(anchor) - 1) == 0 else f"{anchor}-{before}")
    html = markdown.renderer.render(tokens, markdown.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace("</table>", "</table></div>")
    return Page(title_of(name), SafeString(html.replace("<pre>", '<pre tabindex="0">')))


@require_safe
def manual(request: HttpRequest, name: str) -> HttpResponseBase:
    if name not in _files():
        raise Http404("The manual has no such page.")
    if name.endswith(".png"):
        return FileResponse(_files()[name].open("rb"))
    contents = {heading: [(each, title_of(each)) for each in names] for heading, names in CONTENTS.items()}
    page = {"page": page_named(name), "name": name, "contents": contents, "root": request.path.removesuffix(name)}
    return render(request, "manual.html", page)


urlpatterns = [
    path("help/<path:name>", manual, name="manual"),
    path("f/<int:facility_id>/help/<path:name>", facility_view(Access.READ)(manual), name="help"),
]
