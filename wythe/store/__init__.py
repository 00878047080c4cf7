"""A batch folder on disk."""
