"""An invented plant with each way of working out a result that the shared cases lack."""

from tests.plants import add, new_facility, use

_PAINT = {"water_wt_pct": 0, "exempt_vol_pct": 0, "solids_vol_pct": 50, "hap_free": True}


def corner_plant(name="Invented Corners", rounding="to-limit"):
    plant = new_facility(name, rounding=rounding, aerospace_basis="voc", records_start="2025-01-01")
    _missouri(plant)
    _boats(plant)
    _aircraft(plant)
    add(plant, "limits", name="VOC", measure="voc", window="rolling-12-months", limit=2, unit="ton", waste_credit=True)
    add(plant, "limits", name="Xylene", measure="1330-20-7", window="month", limit=30, unit="lb", lines="Hangar")
    add(plant, "limits", name="Net", measure="net-gallons", window="day", limit=12, unit="gal", lines="Hangar")
    add(plant, "opening_totals", month="2024-12-01", measure="voc", amount="0.5", unit="ton")
    return plant


def _missouri(plant):
    booth = {"sector": "metal-parts", "category": "Extreme Performance", "cure": "air-dried", "method": "hvlp"}
    add(plant, "lines", line="Booth 1", rule="mo-5.330", **booth)
    add(plant, "materials", material="Near", density_lb_gal=10, voc_wt_pct="35.4", **_PAINT)
    add(plant, "materials", material="Sheet", voc_actual_lb_gal="1.2", voc_regulatory_lb_gal="2.9", hap_free=True)
    add(plant, "materials", material="Label", voc_regulatory_lb_gal="3.1")
    use(plant, "2025-01-06", "Near", 20, "L")
    use(plant, "2025-01-07", "Near", 30, "kg")
    use(plant, "2025-01-07", "Sheet", 9, "qt")
    use(plant, "2025-01-07", "Near", 1, purpose="waste")
    use(plant, "2025-03-10", "Label", 5)
    use(plant, "2025-03-10", "Sheet", 5)

    add(plant, "lines", line="Topcoat", rule="mo-5.330", sector="auto-assembly", category="Topcoat")
    add(plant, "transfer", line="Topcoat", material="Near", transfer_pct=60)
    for date, area in (("2025-02-03", 100), ("2025-02-04", 300)):
        add(plant, "areas", date=date, line="Topcoat", area_sq_ft=area)
    use(plant, "2025-02-28", "Near", 400, line="Topcoat", covers="month")
    use(plant, "2025-02-04", "Near", 10, line="Topcoat")


def _boats(plant):
    resin = {"kind": "resin", "category": "Production resin", "non_monomer_wt_pct": 4, "emission_factor_lb_ton": 80}
    add(plant, "materials", material="Resin", monomer_wt_pct=33, density_lb_gal=9, **resin)
    add(plant, "ingredients", material="Resin", cas="100-42-5", wt_pct=33)
    add(plant, "materials", material="Filled", monomer_wt_pct=38, filler_wt_pct=30, hap_free=True, **resin)
    add(plant, "materials", material="Styrene", kind="thinner", voc_wt_pct=100, monomer_wt_pct=100, hap_free=True)
    for line, option in (("Hulls", "content"), ("Decks", "averaging")):
        add(plant, "lines", line=line, rule="nc-0963", option=option, method="nonatomized")
        use(plant, "2025-01-08", "Resin", 300, "lb", line)
        use(plant, "2025-01-08", "Resin", 20, "gal", line)
        use(plant, "2025-01-08", "Styrene", 25, "lb", line)
        use(plant, "2025-02-10", "Filled", 200, "lb", line)
        use(plant, "2025-02-11", "Resin", 9, "lb", line, exemption="repair")
    use(plant, "2025-03-12", "Filled", 100, "lb", "Hulls")
    use(plant, "2025-03-12", "Styrene", 5, "lb", "Hulls")


def _aircraft(plant):
    add(plant, "lines", line="Hangar", rule="us-63-gg", option="averaging", period="rolling-30-days", category="Primer")
    add(plant, "materials", material="Primer", density_lb_gal=11, voc_wt_pct=22, water_wt_pct=5, solids_wt_pct=63)
    add(plant, "ingredients", material="Primer", cas="1330-20-7", wt_pct=12)
    add(plant, "ingredients", material="Primer", cas="67-64-1", wt_pct=10)
    add(plant, "mixes", mix="Blend", component="Primer", parts=3, basis="weight")
    add(plant, "mixes", mix="Blend", component="Near", parts=1)
    for date, material, amount in (("2025-01-20", "Primer", 8), ("2025-02-05", "Blend", 14), ("2025-03-01", "Near", 3)):
        use(plant, date, material, amount, line="Hangar")
    tested = {"density_lb_gal": 10, "voc_wt_pct": 27, "water_wt_pct": 4, "exempt_vol_pct": 9}
    add(plant, "materials", material="Blend", source="test", from_date="2025-02-10", until="2025-02-20", **tested)
    use(plant, "2025-02-12", "Blend", 3, line="Hangar")
