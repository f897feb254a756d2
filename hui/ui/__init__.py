"""The grid, charts and figures that every page shares."""
