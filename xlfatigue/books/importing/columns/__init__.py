"""Stage 3: columns get their purposes, and become quantities and marks."""
