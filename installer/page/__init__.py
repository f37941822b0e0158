"""Building xlfatigue.html, the page that runs xlfatigue in a browser."""
