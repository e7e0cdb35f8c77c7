"""Records that can make a result pass when it should not, with nothing failing or missing to show for it."""

from collections.abc import Iterator

from django.db.models import Count

from compliance.attention import Item, Level
from compliance.overview.survey import Survey
from compliance.wording import counted, link
from materials.models import Usage
from rulebook import catalog
from rulebook.dates import covers
from rulebook.engine.limits import category_key


def contradictory_figures(survey: Survey) -> Iterator[Item]:
    facility, plant = survey.facility, survey.plant
    ids = {row.material: row.id for row in plant.materials}
    products = {name: plant.product_on(name, survey.today) for name in sorted(ids)}
    doubted = {name: said for name, each in products.items() if (said := (*each.disagreements, *each.warnings))}
    retired = facility.retired("material") if doubted else {}
    if names := [name for name in doubted if name not in retired]:
        others = f" and {counted(len(names) - 1, 'other material')}" if names[1:] else ""
        yield Item(
            level=Level.WARNING,
            title=f"The figures of {names[0]}{others} disagree",
            advice=f"{doubted[names[0]][0]} Check it against the data sheet.",
            url=facility.url("materials") if others else facility.url("material", ids[names[0]]),
            count=len(names),
            thing="material",
        )


def unused_limits(survey: Survey) -> Iterator[Item]:
    """A mistyped category makes a new one, and leaves the printed limit in force."""
    plant = survey.plant
    in_force = (own for own in plant.own_limits if covers(own, survey.today))
    if not (new := [own for own in in_force if not catalog.knows_category(own.rule, own.sector, own.category)]):
        return
    entries = Usage.current(survey.facility).filter(date__gte=survey.since).values_list("category", flat=True)
    named = [row.category for rows in (plant.lines, plant.materials, plant.mixes) for row in rows]
    used = set(map(category_key, {*named, *entries.distinct()}))
    for own in new:
        if category_key(own.category) not in used:
            yield Item(
                level=Level.WARNING,
                title=f"Your limit for “{own.category}” applies to nothing",
                advice="The rule prints no such category, and no line, material or recent entry names it.",
                url=survey.facility.url("record", "own_limits", own.id),
            )


def claimed_exemptions(survey: Survey) -> Iterator[Item]:
    """Most conditions of an exemption are not figures, so they cannot be checked."""
    claims = Usage.current(survey.facility).filter(date__gte=survey.since).exclude(exemption="")
    for exemption, count in claims.values_list("exemption").annotate(Count("pk")).order_by("exemption"):
        yield Item(
            level=Level.NOTE,
            title=f"The exemption “{exemption}” was claimed {counted(count, 'time')} in the last five weeks",
            advice="Exempt usage can stay out of the averages. Check that each claim is right.",
            url=link(survey.facility, "records", "usage", search=exemption, first=survey.since),
        )
