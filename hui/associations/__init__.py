"""Running a real association."""
