"""Take an association away as JSON or xlsx, and bring the JSON back on any server."""
