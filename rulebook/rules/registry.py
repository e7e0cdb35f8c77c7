"""The rules that the product knows. A new one is a package and one line here."""

from rulebook.rules.aerospace.rule import AEROSPACE
from rulebook.rules.missouri.rule import MISSOURI
from rulebook.rules.north_carolina.rule import NORTH_CAROLINA

RULEBOOK = {rule.key: rule for rule in (MISSOURI, NORTH_CAROLINA, AEROSPACE)}
