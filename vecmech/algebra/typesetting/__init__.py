"""From quantities and equations to a document's mathematics."""
