"""Compiled searches, adapters to the solvers, and the portfolio that shares bounds among them."""
