"""An editable notebook, generated from the recorded steps of a solution."""
