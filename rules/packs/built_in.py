"""Where the built-in packs are kept."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
BUILT_IN = {id: DATA / f"{id}.toml" for id in ("bth1", "dnv", "ec3", "aisc", "ali", "rigging")}
"""Where two of them speak of one value, the earlier is heard first."""
