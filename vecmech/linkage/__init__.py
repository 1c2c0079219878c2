"""What a topic builds on: the linkage, and the forms of a command and of a chapter."""
