"""Simplifications and relaxations. Each says what it preserves, and maps answers back."""
