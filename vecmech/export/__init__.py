"""`vecmech export`: a notebook as a document to hand in."""
