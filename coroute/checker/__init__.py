"""Times and prices any plan from its scenario, and lists what it breaks. Shares no code with the search."""
