"""Keeps the tests out of the user's own cache. The product reads it on import, so a fixture would come too late."""

import os
import tempfile

_CACHE = tempfile.TemporaryDirectory(prefix="calc-audit-tests-")
os.environ["CALC_AUDIT_CACHE"] = _CACHE.name


def pytest_unconfigure():
    _CACHE.cleanup()
