"""The stress test and the robust option in a planner's words, for the dashboard, the exports and the report."""

from coroute.stress.findings.robust import ROBUST_KEY, robust_finding
from coroute.stress.findings.tested import STRESS_KEY, plan_note, stress_finding

__all__ = ["ROBUST_KEY", "STRESS_KEY", "plan_note", "robust_finding", "stress_finding"]
