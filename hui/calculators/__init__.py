"""Interest calculators."""
