"""The equations and readings that the workings of device results refer to."""

# Each is a title, the formula and a citation.
EQUATIONS = {
    "three-hour-average": (
        "3-hour average",
        "average = SUM(readings that count in the period) / their number",
        "10 CSR 10-5.330(4)(C)",
    ),
    "test-limit": (
        "Equation 2, for the masses used during the test",
        "limit (kg) = SUM(allowance in kg/Mg x mass in Mg)",
        "15A NCAC 02D .0963(g)(1)",
    ),
}
READINGS = {
    "control-credit": (
        "Overall efficiency is capture times destruction from the latest test. A bypass makes it 0 for the day's own "
        "checks, and totals lose the bypass's share of the day's hours. A monitoring gap makes the day's checks "
        "incomplete and earns no credit. An excursion changes nothing under Missouri's rule; under the others it makes "
        "the efficiency 0."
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
        "Thresholds come from the latest test that passed: with Missouri's margins under its rule or none, and as "
        "tested under the other rules."
    ),
    "monitoring-gaps": (
        "A day of production with no readings is a gap. So is a 3-hour block that has operating time, or a dead "
        "sensor's marks, and no value of a quantity that the device is judged on."
    ),
    "paper-chart": "On a day logged as chart-checked there are no gaps, and the plant enters any excursion itself.",
    "weekly-schedule": "On a day for which no operating period was logged, the weekly schedule gives the hours.",
    "control-test": "A test is judged once, on the first day of the records on which a line relies on it.",
    "container-covers": "Covers are inspected each calendar month, as in 40 CFR 63.5731. An open one fails it.",
}
