"""The arithmetic of running an association. Nothing here writes to the database."""
