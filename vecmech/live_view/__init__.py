"""The interactive view: the scheme, the plans and the graphs, moving together."""
