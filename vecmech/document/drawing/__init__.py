"""Drawings and charts as plain shapes, and their way to a picture."""
