"""The mathematics of rotating savings associations, free of any web framework."""
