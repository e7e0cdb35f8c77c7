"""Our reading wherever a rule's text is silent or damaged. A working names those that it used."""

from typing import NamedTuple

from rulebook.engine.monitoring import texts


class Reading(NamedTuple):
    text: str
    rule: str = ""  # blank if it holds under every rule


READINGS = {
    "rounding": Reading(
        "Nothing is rounded before the comparison, and a value equal to its limit to nine decimals passes. A facility "
        "whose agency allows it may round half up to the decimals that the limit is printed with."
    ),
    "mixes": Reading(
        "In a mix, volumes and weights add. Pounds and gallons are summed; percentages are never averaged."
    ),
    "thinners": Reading(
        "A thinner or hardener logged by itself joins the pool of its own category, or else the only pool used on its "
        "line that day. If there were several, each is incomplete until someone says which."
    ),
    "unweighted": Reading(
        "A pool that cannot be weighted passes if each material in it does, fails if each does, and is otherwise "
        "incomplete."
    ),
    "exemption-caps": Reading("Exceeding an exemption's cap fails the cap. The usage does not move into the averages."),
    "calendar-year": Reading("A cap on gallons a year runs by the calendar year."),
    "worst-version": Reading("Where a material's figures changed during the month, the worst of them is judged."),
    "mo-pools": Reading(
        "A pool is one line, sector, category and, where the table has both columns, cure. Nothing is averaged across "
        "pools, or across a change of limit.",
        "mo-5.330",
    ),
    "mo-exemptions": Reading(
        "An exemption holds only where it is claimed on the entry, and waives only what its paragraph names.",
        "mo-5.330",
    ),
    "mo-equation-4": Reading(
        "Equation 4 has no meaning for a limit of 7.36 lb/gal or more: such a pool is judged on content.",
        "mo-5.330",
    ),
    "mo-plastic-parts": Reading(
        "The copy of the rule lacks its plastic parts tables. Wisconsin's are offered in their place, and count only "
        "once the facility confirms the limit against its permit.",
        "mo-5.330",
    ),
    "mo-topcoat": Reading(
        "The daily rate follows the outline of the 1988 edition of EPA's protocol and 40 CFR 63.3165, not the text of "
        "EPA-453/R-08-002. With no oven loading on record, no credit is taken. A plant may record its own rates.",
        "mo-5.330",
    ),
    "mo-spread": Reading(
        "A month's metered usage is spread over its days in proportion to the area coated.", "mo-5.330"
    ),
    "mo-applicability": Reading(
        "All VOC used on Missouri lines counts, cleaning and exempt usage too, with no credit for controls or "
        "waste. Once reached, even in a part window, the rule applies until the director's release is recorded after "
        "60 whole windows in a row below 3 tons.",
        "mo-5.330",
    ),
    "nc-content": Reading(
        "In a mix, monomer and non-monomer VOC are each weighted by mass over all but filler. Styrene is monomer, "
        "and the rest of a thinner's VOC is non-monomer. Catalyst, water and acetone are left out altogether.",
        "nc-0963",
    ),
    "nc-filled": Reading(
        "A filled resin must meet its own limit under averaging too, where its mass includes the filler.",
        "nc-0963",
    ),
    "gg-period": Reading(
        "The text says both monthly and 30-day. The calendar month is used unless the permit sets 30 rolling days "
        "or one day. Each category is averaged across the facility's averaging lines of the same period.",
        "us-63-gg",
    ),
    "gg-hap": Reading(
        "Organic HAP less water is judged in place of VOC if the facility chooses, and beside it wherever a pool holds "
        "a HAP solvent that is an exempt compound.",
        "us-63-gg",
    ),
    "gg-recalculation": Reading(
        "A coating brought into a recalculation under (f)(5)(ii) joins the average and keeps its own result too.",
        "us-63-gg",
    ),
    "permit-dates": Reading(
        "A window is held to the last version of the limit in force in it. It counts from its own first day, "
        "even if the limit began later. A month or calendar year stops counting when the limit ends.",
        "permit",
    ),
    "waste": Reading(
        "Waste comes off before the control credit, so on a controlled line it saves only what would escape.",
        "permit",
    ),
} | {key: Reading(text) for key, text in texts.READINGS.items()}
