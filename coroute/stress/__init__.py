"""How a plan fares in traffic that differs from day to day, and plans that fare better (after Wallace, Guo and Kaut).

The traffic is simulated, not observed.
"""

from coroute.stress.days import RandomDays
from coroute.stress.outcome import Outcome, stress_test
from coroute.stress.robust import RobustPlan, plan_robustly
from coroute.stress.settings import Conditions

__all__ = ["Conditions", "Outcome", "RandomDays", "RobustPlan", "plan_robustly", "stress_test"]
