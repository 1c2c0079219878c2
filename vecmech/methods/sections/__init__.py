"""The tables and drawings of the classical approximate methods."""
