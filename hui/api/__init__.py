"""What every API route shares: parsing, errors, limits and the schema."""
