"""A material or mix as it stands in a form that has not been saved."""

import dataclasses
import datetime as dt
from typing import NamedTuple

from rulebook import records
from rulebook.engine.plant import Plant
from rulebook.words import name_key


class Draft(NamedTuple):
    name: str
    day: dt.date
    version: records.Material | None = None
    ingredients: tuple[records.Ingredient, ...] = ()
    recipe: tuple[records.MixPart, ...] = ()

    def within(self, plant: Plant) -> Plant:
        """The plant with this draft deciding the product's figures on `day`."""
        key = name_key(self.name)
        materials = [row for row in plant.materials if name_key(row.material) != key]
        if self.version and self.version.source != "manufacturer":
            makers = [row for row in plant.materials if name_key(row.material) == key and row.source == "manufacturer"]
            result = dataclasses.replace(self.version, from_date=self.day, until=self.day)
            return dataclasses.replace(plant, materials=[*materials, *makers, result])
        return dataclasses.replace(
            plant,
            materials=[*materials, self.version] if self.version else materials,
            ingredients=[*(row for row in plant.ingredients if name_key(row.material) != key), *self.ingredients],
            mixes=[*(row for row in plant.mixes if name_key(row.mix) != key), *self.recipe],
        )
