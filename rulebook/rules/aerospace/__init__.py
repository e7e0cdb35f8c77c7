"""40 CFR part 63, subpart GG: aerospace coatings, as averaged under 63.750(f)."""
