"""A writer for each format: from blocks to text, or to the bytes of a file."""
