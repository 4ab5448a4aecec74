"""A Calculation in; the ledger out, with one status for each printed value."""
