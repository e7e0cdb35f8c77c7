"""The frame around every page: the facility, the menu with its tabs, the way to Help, and how forms are drawn."""

from functools import lru_cache
from typing import Any, NamedTuple

from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.urls import reverse

from ledger.actors import Role

ALL = frozenset(Role.values)
PLANT = frozenset({Role.OPERATOR, Role.MANAGER})
OFFICE = frozenset({Role.MANAGER, Role.REGULATOR})
MANAGER = frozenset({Role.MANAGER})


class Tab(NamedTuple):
    label: str
    page: str  # its name, and any argument after a space
    help: str  # its page of the manual
    shown_to: frozenset[str] = ALL


class MenuItem(NamedTuple):
    """It leads to the first of its tabs that the person is shown."""

    job: str
    label: str
    icon: str  # in templates/parts/icons.html
    shown_to: frozenset[str]
    tabs: tuple[Tab, ...]


MENU = (
    MenuItem("Every day", "Dashboard", "gauge", ALL, (
        Tab("Dashboard", "dashboard", "results.md"),
        Tab("Calendar", "calendar", "deadlines.md"),
        Tab("Alerts", "alerts", "alerts.md"),
        Tab("What is checked", "checked", "results.md", OFFICE),
    )),
    MenuItem("Every day", "Log usage", "drop", PLANT, (
        Tab("Lines", "log-lines", "logging-usage.md"),
        Tab("Daily round", "daily-round", "deadlines.md"),
        Tab("Hours and parts", "production", "permit.md"),
        Tab("Paper log", "log-grid", "logging-usage.md"),
        Tab("Usage log", "records usage", "logging-usage.md"),
        Tab("Phones", "phones", "logging-usage.md", MANAGER),
    )),
    MenuItem("Every day", "Equipment", "plant", ALL, (
        Tab("Devices", "devices", "devices.md"),
        Tab("Inspections", "inspections", "deadlines.md"),
        Tab("Lines", "lines", "first-week.md", OFFICE),
    )),
    MenuItem("Compliance", "Results", "check", OFFICE, (
        Tab("Results", "results", "results.md"),
        Tab("Missing days", "missing-days", "results.md"),
        Tab("Unusual amounts", "unusual-amounts", "logging-usage.md"),
        Tab("Usage log", "records usage", "logging-usage.md", frozenset({Role.REGULATOR})),
    )),
    MenuItem("Compliance", "Deviations", "warning", OFFICE, (
        Tab("Deviations", "deviations", "deviations.md"),
        Tab("Month close", "months", "deviations.md"),
    )),
    MenuItem("Compliance", "Planning", "trend", PLANT, (
        Tab("Headroom", "headroom", "planning.md"),
        Tab("Forecast", "forecast", "planning.md"),
        Tab("What if", "what-if", "planning.md"),
    )),
    MenuItem("Compliance", "Reports", "page", OFFICE, (
        Tab("Reports", "reports", "reports.md"),
        Tab("Inspection package", "package", "reports.md"),
        Tab("Audit trail", "trail", "records.md"),
        Tab("Retention", "retention", "records.md"),
        Tab("All records", "tables", "record-set.md"),
    )),
    MenuItem("Set-up", "Permit", "seal", OFFICE, (
        Tab("Conditions", "permit", "permit.md"),
        Tab("Rules", "rules", "rules/README.md"),
    )),
    MenuItem("Set-up", "Materials", "can", ALL, (
        Tab("Materials", "materials", "materials.md"),
        Tab("Your products", "product-grid", "materials.md", MANAGER),
        Tab("Data sheets", "binder", "data-sheets.md", MANAGER),
        Tab("Ask suppliers", "materials-lacking", "data-sheets.md", OFFICE),
        Tab("New materials", "new-materials", "purchases.md", OFFICE),
        Tab("Method 24", "material-tests", "purchases.md", OFFICE),
        Tab("Purchases and stock", "stock", "purchases.md", OFFICE),
    )),
    MenuItem("Set-up", "Import", "upload", MANAGER, (
        Tab("Import", "imports", "importing.md"),
    )),
    MenuItem("Set-up", "Settings", "sliders", MANAGER, (
        Tab("Set-up checklist", "setup", "first-week.md"),
        Tab("People", "people", "administration.md"),
        Tab("Regulator access", "visits", "administration.md"),
        Tab("Names", "names", "materials.md"),
        Tab("API tokens", "tokens", "api.md"),
    )),
)  # fmt: skip

_ADMINISTRATION = {
    "Manage facilities": "admin-facilities",
    "Accounts": "admin-accounts",
    "Health": "health",
    "Backups": "backups",
}


class Link(NamedTuple):
    item: MenuItem
    tab: Tab
    url: str


@lru_cache(maxsize=1024)
def links_of(facility_id: int, role: str) -> list[Link]:
    """Every tab that the role is shown, in the menu's order."""
    return [
        Link(item, tab, reverse(page, args=[facility_id, *arguments]))
        for item in MENU
        for tab in item.tabs
        if role in item.shown_to and role in tab.shown_to
        for page, *arguments in [tab.page.split()]
    ]


def page_frame(request: HttpRequest) -> dict[str, Any]:
    facility, actor = getattr(request, "facility", None), getattr(request, "actor", None)
    if not facility or not actor:
        topic = "first-week.md" if request.path == reverse("home") else "administration.md"
        return {"help_url": reverse("manual", args=[topic]), "administration": _ADMINISTRATION}
    links = links_of(facility.pk, actor.role)
    above = [link for link in links if request.path.startswith(link.url)]
    here = max(above, key=lambda link: len(link.url), default=None)
    if here and here.tab.page == "dashboard" and here.url != request.path:  # every address lies under that one
        here = None
    firsts = {link.item: link for link in reversed(links)}
    tabs = [link for link in links if here and here.url == request.path and link.item == here.item]
    return {
        "facility": facility,
        "actor": actor,
        "menu": [firsts[item] for item in MENU if item in firsts],
        "tabs": tabs if len(tabs) > 1 else [],
        "here": here,
        "help_url": facility.url("help", here.tab.help if here else _help_elsewhere(request.path)),
        "administration": _ADMINISTRATION,
    }


def _help_elsewhere(path: str) -> str:
    """For a page that lies under none of this person's tabs."""
    section = path.split("/")[3]
    by_section = {link.url.split("/")[3]: link.tab.help for link in reversed(links_of(0, Role.MANAGER))}
    return (by_section | {"days": "results.md", "records": "record-set.md"}).get(section, "first-week.md")


class FormRenderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"
