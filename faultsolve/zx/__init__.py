"""Diagrams, their noise, their Pauli webs and their signed states."""
