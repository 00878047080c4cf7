"""Distributions, random fields, batches and statistics: no mechanics."""
