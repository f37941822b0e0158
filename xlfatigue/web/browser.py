"""What the page's worker calls. Importing it puts the stand-in in formualizer's place."""

import sys

from xlfatigue.web import stand_in

sys.modules["formualizer"] = stand_in

from xlfatigue.web.dispatch import respond  # noqa: E402

__all__ = ["respond"]
