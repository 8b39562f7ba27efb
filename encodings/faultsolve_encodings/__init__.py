"""Lightest solutions of parity constraints, as CNF, MaxSAT and integer programs. Internal to faultsolve."""

from faultsolve_encodings.problem import Interrupted, OnBound, OnSolution, ParityProblem, Solver

__all__ = ["Interrupted", "OnBound", "OnSolution", "ParityProblem", "Solver"]
