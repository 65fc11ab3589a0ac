"""The parts of `_sqlite3`."""
