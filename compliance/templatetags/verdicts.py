"""Tags that every template has without loading them."""

from decimal import Decimal

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from compliance import wording
from ledger.templatetags.ledger import figure

register = template.Library()

_BADGES = {
    "pass": ("✓", "Pass"),
    "fail": ("✕", "Fail"),
    "incomplete": ("?", "Incomplete"),
    "review": ("!", "Review"),
    "exempt": ("–", "Exempt"),
    "applies": ("●", "Rule applies"),
    "below": ("○", "Below threshold"),
    "updating": ("↻", "Updating"),
    "due": ("◷", "Due"),
    "note": ("i", "Notice"),
}

_TITLES = (wording.name_of, wording.subject_of, wording.title_of, wording.full_title_of)
for _words in (*_TITLES, wording.period_of, wording.value_of, wording.limit_of):
    register.filter(_words)


@register.simple_tag
def badge(status: str, label: str = "") -> SafeString:
    """A status as a color, an icon and a word."""
    icon, word = _BADGES[status]
    return format_html(
        '<span class="badge {}"><span aria-hidden="true">{}</span> {}</span>', status, icon, label or word
    )


@register.simple_tag(takes_context=True)
def verdict(context: template.Context, status: str, final: bool = True) -> SafeString:
    """The badge of a stored result, which is "updating" while the facility's results are behind its records."""
    if not context["results_current"]:
        return badge("updating")
    return badge(status, "" if final else f"{_BADGES[status][1]} so far")


@register.simple_tag
def bar(percent: Decimal | int, status: str = "") -> SafeString:
    """A share, drawn beside its figure."""
    drawn = '<svg class="bar {}" aria-hidden="true"><rect width="{}%" height="100%"></rect></svg>'
    return format_html(drawn, status, round(min(max(percent, 0), 100)))


@register.filter
def exact(value: Decimal | None, decimals: int = 9) -> str:
    """Without closing zeros."""
    return figure(value, decimals).rstrip("0").rstrip(".")
