"""(4)(C): how far a device's readings may stray from its test. The rule asks only that an excursion be recorded."""

from decimal import Decimal

from rulebook.engine.policy import Margin, MonitoringPolicy
from rulebook.engine.results import Status

MARGINS = {
    ("thermal", "temp_f"): Margin("5.B.(II)", plus=Decimal(-50)),
    ("catalytic", "temp_f"): Margin("5.B.(III)", plus=Decimal(-50)),
    ("catalytic", "bed_rise_f"): Margin("5.B.(III)", times=Decimal("0.8")),
    ("carbon", "outlet_ppm"): Margin("6.B.(II)", times=Decimal("1.2")),
    ("carbon", "steam_lb"): Margin("6.B.(III)", times=Decimal("0.9")),
    ("carbon", "bed_temp_f"): Margin("6.B.(IV)", times=Decimal("1.1")),
}
MONITORING = MonitoringPolicy("10 CSR 10-5.330(4)(C)", MARGINS, Status.REVIEW, voids_credit=False)
