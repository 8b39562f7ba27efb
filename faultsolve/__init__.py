"""Proved distance and fault equivalence for Clifford circuits, ZX diagrams and codes."""
