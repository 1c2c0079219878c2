"""What a result looks like, without any format, and a writer for each format. It knows no mechanics."""
