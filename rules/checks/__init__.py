"""The ledger in; the package's checks out, each a demand against a capacity, and what a correction does to them."""
