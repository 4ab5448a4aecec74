"""A Calculation in; its ledger, checks and findings out. Runs the other stages in order."""
