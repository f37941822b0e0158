"""Test plans, scored by the bound that they would give if a guessed curve were true."""
