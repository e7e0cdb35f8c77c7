"""The equations that the permit's calculations refer to, and how we read a permit where it is silent."""

from rulebook.engine.equations import Equation

EQUATIONS = {
    "emissions": Equation(
        "Emissions",
        "emitted = SUM(production x (1 - E / 100) + cleaning - waste x the share that would have escaped), "
        "with waste only where the limit credits it",
        '"emitted" = sum ("production" (1 - E / 100) + "cleaning" - "waste" times "share escaping")',
        "",
    ),
    "permit-hourly": Equation(
        "Hourly rate, averaged over the day",
        "rate = SUM(a line's total for the day / the hours that it ran)",
        '"rate" = sum_"lines" "total for the day" / "hours run"',
        "",
    ),
    "permit-content": Equation(
        "Content",
        "content = SUM(pounds of what is limited) / SUM(the gallons, pounds or parts that the limit is per)",
        '"content" = (sum "pounds") / (sum "gallons, pounds or parts")',
        "",
    ),
}

READINGS = {
    "permit-dates": (
        "Each version of a limit judges its window up to its own last day. A window counts from its own first day, "
        "even if the limit began later."
    ),
    "waste": (
        "Waste saves only what would have escaped. It is multiplied by the smallest share that escaped of that "
        "month's uses of the material on the limit's lines, or of all their uses if it had none."
    ),
    "permit-materials": (
        "A named mix counts whole, and a named material counts inside any mix too. A limit on gallons or pounds that "
        "names a cleaner counts it, though cleaning is otherwise left out of such limits."
    ),
    "permit-thinners": (
        "A thinner, hardener or cleaner on its own row joins its batch; else its own category; else the only coating "
        "or category that its line used that day. If there were several, each is incomplete until someone says which."
    ),
}
