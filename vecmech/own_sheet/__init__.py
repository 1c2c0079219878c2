"""A worksheet of one's own: after `%load_ext vecmech`, each formula shows itself, and the cells follow a change."""
