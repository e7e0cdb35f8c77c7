"""Our reading wherever a rule's text is silent or damaged. A working names those that it used."""

from typing import NamedTuple

from rulebook.engine.monitoring import texts


class Reading(NamedTuple):
    text: str
    rule: str = ""  # blank if it holds under every rule


COMMON_READINGS = {
    "rounding": (
        "Nothing is rounded before the comparison, and a value equal to its limit to nine decimals passes. A facility "
        "whose agency allows it may round half up to the decimals that the limit is printed with."
    ),
    "mixes": ("In a mix, volumes and weights add. Pounds and gallons are summed; percentages are never averaged."),
    "thinners": (
        "A thinner or hardener logged by itself joins its batch, or else its own category, or else the only category "
        "used on its line that day. If there were several, each is incomplete until someone says which."
    ),
    "unweighted": (
        "A pool that cannot be weighted passes if each material in it does, fails if each does, and is otherwise "
        "incomplete."
    ),
    "exemption-caps": ("Exceeding an exemption's cap fails the cap. The usage does not move into the averages."),
    "calendar-year": ("A cap on gallons a year runs by the calendar year."),
    "worst-version": ("Where a material's figures changed during the month, the worst of them is judged."),
} | texts.READINGS
