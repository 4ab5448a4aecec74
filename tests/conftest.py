"""Keeps the tests out of the user's own cache. The product reads it on import, so a fixture would come too late."""

import gc
import os
import tempfile

_CACHE = tempfile.TemporaryDirectory(prefix="calc-audit-tests-")
os.environ["CALC_AUDIT_CACHE"] = _CACHE.name
# As in the command. At its usual pace the collector walks all the tests' objects again and again.
gc.set_threshold(200_000)


def pytest_unconfigure():
    _CACHE.cleanup()
