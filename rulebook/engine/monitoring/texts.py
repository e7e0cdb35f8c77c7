"""The equations and readings that the workings of device results refer to."""

# Each is a title, the formula and a citation.
EQUATIONS = {
    "three-hour-average": (
        "3-hour average",
        "average = SUM(readings that count in the period) / their number",
        "",
    ),
}
READINGS = {
    "control-credit": (
        "Overall efficiency is capture times destruction from the latest test. A bypass makes it 0 for the day's own "
        "checks, and totals lose the bypass's share of the day's hours. A monitoring gap makes the day's checks "
        "incomplete and earns no credit. An excursion makes the efficiency 0, unless the line's rule asks only that it "
        "be recorded. A result that passes only on a test marked as not passed is incomplete."
    ),
    "night-shifts": (
        "An operating period that runs past midnight belongs, with all that happens in it, to the day on which it "
        "began, and to the next too if that has production. So does a bypass that follows it without a break. A run "
        "through several midnights begins anew each day at the time at which it started."
    ),
    "outages": (
        "An outage inside the operating hours, or on a day with none, leaves the day's checks incomplete until someone "
        "says whether the line kept running. Meanwhile totals count it as a bypass."
    ),
    "readings-due": (
        "Where the permit says how often a reading is due, each such period with running time needs one. Periods run "
        "from local midnight, and weeks from Monday. Those shorter than a day need operating hours."
    ),
    "three-hour-blocks": (
        "3-hour periods are blocks from local midnight by the clock, and a block's value is the mean of its readings."
    ),
    "rolling-periods": "A 3-hour period ends on every hour, and its value is the mean of its readings.",
    "regeneration-cycles": "A regeneration cycle starts and ends at the time of its reading.",
    "each-reading": "Readings in a row that each break the limit are one excursion, whose value is the worst of them.",
    "counted-readings": (
        "Readings during maintenance or an outage are left out. On a day with operating periods, so are readings "
        "outside them. A dead sensor's mark is never a value."
    ),
    "thresholds": (
        "Thresholds come from the latest test that passed: with the margins of the line's rule, if it has any. A "
        "floor or ceiling that the permit sets has no margin."
    ),
    "monitoring-gaps": (
        "A judged day with no readings is a gap. So is a 3-hour block that has operating time, or a dead "
        "sensor's marks, and no value of a quantity that the device is judged on; and a day with no operating hours "
        "whose readings span less than three hours."
    ),
    "paper-chart": "On a day logged as chart-checked there are no gaps, and the plant enters any excursion itself.",
    "weekly-schedule": "On a day for which no operating period was logged, the weekly schedule gives the hours.",
}
