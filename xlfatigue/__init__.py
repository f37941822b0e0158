"""Fatigue reliability statistics. `xlfatigue.core` is the Python API; `udfs` the Excel one."""

__version__ = "0.3.0"
