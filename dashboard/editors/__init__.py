"""Forms and tables for every field of a scenario, made from the models' own titles, units and help."""
