"""The scenario and plan formats. Each field is defined once, with its unit and its help text."""
