"""`python -m auditor`, for when the `audit` command is not on the path."""

import sys

from auditor.model.import_path import trusted_path

if __name__ == "__main__":
    # With -m, Python puts the current folder first on the import path.
    sys.path[:] = trusted_path()
    from auditor.cli import main

    sys.exit(main())
