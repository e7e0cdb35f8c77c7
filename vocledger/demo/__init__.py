"""Four invented plants, each with 18 months of records that end today and a few instructive problems."""

from compliance.engine.recompute import recompute
from compliance.overview.review import review
from facilities.models import Facility
from vocledger.demo import aerospace_shop, boat_yard, metal_shop, plastics_shop


def seed() -> list[Facility]:
    """Creates the plants, and returns once their results are current."""
    facilities = [plant.build() for plant in (metal_shop, boat_yard, aerospace_shop, plastics_shop)]
    for facility in facilities:
        recompute(facility, wait=True)
        review(facility)
    return facilities
