"""The stress test and the robust option. `view.show_stress` is an entry of the "What if" view."""
