"""The routes under /api/v1/associations/."""
