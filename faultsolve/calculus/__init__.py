"""The calculus of the paper, under its own names."""
