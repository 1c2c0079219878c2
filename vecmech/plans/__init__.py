"""Drawings of a linkage and of vector equations: schemes, plans, free bodies and graphs."""
