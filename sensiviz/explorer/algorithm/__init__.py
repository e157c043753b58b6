"""Stepping through the paper's algorithms."""
