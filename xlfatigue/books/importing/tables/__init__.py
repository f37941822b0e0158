"""Stage 2: a grid becomes columns under headings, and each of its rows gets its fate."""
