"""The keywords of a permit's conditions, each with its label."""

KEY = "permit"
TOTAL, CONTENT, ATTESTATION = "permit", "permit-content", "attestation"  # the checks

TOTAL_MEASURES = {
    "voc": "VOC",
    "hap": "All HAP",
    "single-hap": "Each HAP",
    "gallons": "Gallons",
    "gallons-less-water": "Gallons less water",
    "net-gallons": "Gallons less water and exempt compounds",
    "pounds": "Pounds of material",
}
GALLON_MEASURES = ("gallons", "gallons-less-water", "net-gallons")
USAGE_MEASURES = (*GALLON_MEASURES, "pounds")  # they count what was used, and not what it gives off
TOTAL_WINDOWS = {
    "hour": "Hour, averaged over the day",
    "shift": "Shift",
    "day": "Day",
    "month": "Calendar month",
    "rolling-12-months": "Rolling 12 months",
    "calendar-year": "Calendar year",
}
OPENING_MEASURES = {
    "voc": "VOC emitted",
    "voc-before-controls": "VOC before controls, for a rule's threshold",
    "hap": "All HAP",
    **{measure: TOTAL_MEASURES[measure] for measure in USAGE_MEASURES},
}

CONTENT_MEASURES = {"voc": "VOC", "hap": "All HAP", "monomer": "Monomer"}
CONTENT_WINDOWS = {
    "each-material": "Each coating, as applied",
    "day": "Daily average",
    "month": "Monthly average",
    "rolling-12-months": "Rolling 12-month average",
}
PERS = {
    "gallon": "Gallon",
    "gallon-less-water": "Gallon less water",
    "net-gallon": "Gallon less water and exempt compounds",
    "gallon-of-solids": "Gallon of solids",
    "gallon-of-applied-solids": "Gallon of applied solids",
    "pound-of-solids": "Pound of solids",
    "pound": "Percent by weight",
    "unit": "Job or part coated",
}
CONTENT_UNITS = {
    "gallon": "lb/gal",
    "gallon-less-water": "lb/gal",
    "net-gallon": "lb/gal",
    "gallon-of-solids": "lb/gal solids",
    "gallon-of-applied-solids": "lb/gal applied solids",
    "pound-of-solids": "lb/lb solids",
    "pound": "%",
    "unit": "lb/unit",
}

ATTESTED = {"met": "Met throughout", "not-met": "Not met, for some or all of the time"}
VOLUME_PERS = tuple(per for per in PERS if "gallon" in per)  # a limit per one of these may be printed in g/L
