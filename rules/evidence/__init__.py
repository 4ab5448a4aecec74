"""The guesses behind a disagreement, and what the document says for them, in; a finding or a question out."""
