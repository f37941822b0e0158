"""xlfatigue as one HTML page: the package itself, run by Pyodide in the reader's browser."""
