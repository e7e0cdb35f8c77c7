"""The limits that a permit adds: totals of VOC, HAP or gallons on any lines."""
