"""Stage 5: the data of each template, from the layouts that its results come in."""
