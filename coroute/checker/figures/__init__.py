"""What follows from timed routes: energy, costs, KPIs, the filled plan and the table of activities."""
