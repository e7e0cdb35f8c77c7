import re
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from facilities.models import Facility, Profile, Retirement
from facilities.models.facility import WEEKDAYS, FigureChoice
from ledger.errors import Invalid
from ledger.reach import Reach
from ledger.tables import Table, Values, every_day, register, while_in_force
from ledger.validation import Context
from rulebook.words import name_key


@cache
def time_zones() -> dict[str, str]:
    return {name_key(zone): zone for zone in sorted(available_timezones() - {"localtime", "Factory"})}


def refuse_taken_name(name: str, *, by: Facility | None = None) -> None:
    others = Facility.objects.exclude(pk=by.pk) if by else Facility.objects.all()
    if name_key(name) in map(name_key, others.values_list("name", flat=True)):
        raise Invalid({"name": f"Another facility is already named “{name}”."})


def _check_profile(values: Values, context: Context) -> None:
    refuse_taken_name(values["name"], by=context.facility)
    if not (zone := time_zones().get(name_key(values["time_zone"]))):
        raise Invalid({"time_zone": f"“{values['time_zone']}” is no time zone. Name one such as America/Chicago."})
    named = {day[:3].title() for day in re.findall(r"[^\s,;]+", values["working_days"])}
    if not named <= set(WEEKDAYS) or "-" in values["working_days"]:
        raise Invalid({"working_days": "Name each working day, as in “Mon Tue Wed Thu Fri”."})
    if values["retention_years"] % 1:
        raise Invalid({"retention_years": "Give a whole number of years."})
    values.update(time_zone=zone, working_days=" ".join(day for day in WEEKDAYS if day in named))


def _copy_profile(facility: Facility) -> None:
    if not (profile := Profile.current(facility).first()):
        raise Invalid("A facility's settings can be changed, but not voided.")
    facility.name, facility.time_zone = profile.name, profile.time_zone
    facility.save()


def _check_retirement(values: Values, context: Context) -> None:
    if len(values.keys() & {"line", "material", "device"}) != 1:
        raise Invalid("Name one line, one material or one control device.")


def _from_its_retirement(values: Values, zone: ZoneInfo) -> Reach:
    """A retired line has no more days that lack an entry, which alters what a closed month was signed off with."""
    return Reach(values["from_date"], material=values.get("material", ""))


PROFILE = register(
    Table(
        name="facility",
        model=Profile,
        title="Facility settings",
        singular="facility profile",
        section="Facility",
        identity=(),
        check=_check_profile,
        reach=every_day,
        reach_fields=("time_zone", "records_start", "rounding", "aerospace_basis"),
        on_seal=_copy_profile,
        listed=("name", "time_zone", "records_start", "permit_number", "rounding"),
    )
)
RETIREMENTS = register(
    Table(
        name="retirements",
        model=Retirement,
        title="Retired lines, materials and devices",
        singular="retirement",
        help="What is retired is no longer offered for new entries, but its records stay. Void the row to undo.",
        section="Facility",
        identity=("line", "material", "device"),
        check=_check_retirement,
        reach=_from_its_retirement,
    )
)
FIGURE_CHOICES = register(
    Table(
        name="figure_choices",
        model=FigureChoice,
        title="Choices between figures that disagree",
        singular="choice between figures",
        help="Where two figures of a material disagree, a manager records which is right, and why.",
        section="Materials",
        identity=("material", "about", "entered", "other"),
        reach=while_in_force(material="material"),
        ordering=("material", "about"),
        form="facilities.forms.figure_choices.FigureChoiceForm",
    )
)
