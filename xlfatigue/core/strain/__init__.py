"""Strain-life: the constants from strain-controlled tests, life, and the strain at a notch."""
