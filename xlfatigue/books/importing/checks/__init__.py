"""Stage 4: doubts about what was read. They warn or ask, and change nothing."""
