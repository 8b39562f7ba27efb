"""Parity problems as files that any solver reads. Variable v is DIMACS variable v + 1, and x<v> in LP."""

from collections.abc import Iterable, Sequence

from faultsolve_encodings.cnf import Cnf
from faultsolve_encodings.problem import ParityProblem


def _line(*numbers: int) -> str:
    return " ".join(map(str, numbers)) + " 0\n"


def wcnf(problem: ParityProblem) -> str:
    """Weighted MaxSAT, whose optimum is the least weight."""
    cnf, top = Cnf(problem), sum(problem.weights) + 1
    header = f"p wcnf {cnf.variables} {len(cnf.clauses) + len(problem.weights)} {top}\n"
    soft = (_line(weight, -v - 1) for v, weight in enumerate(problem.weights))
    return "".join([header, *(_line(top, *clause) for clause in cnf.clauses), *soft])


def dimacs(problem: ParityProblem, bound: int) -> str:
    """CNF that is satisfiable exactly if some solution weighs at most `bound`."""
    cnf = Cnf(problem)
    cnf.at_most(bound, enumerate(problem.weights, 1))
    return "".join([f"p cnf {cnf.variables} {len(cnf.clauses)}\n", *(_line(*clause) for clause in cnf.clauses)])


def lp(problem: ParityProblem) -> str:
    """An integer program in CPLEX LP format, whose optimum is the least weight."""

    def terms(words: Iterable[str]) -> str:
        listed = list(words) or ["0 zero"]
        return "\n   + ".join(" + ".join(listed[k : k + 8]) for k in range(0, len(listed), 8))

    def chosen(members: Sequence[int]) -> str:
        return terms(f"x{v}" for v in members)

    parities = [*problem.even, *problem.some_odd]
    odd = [f"odd{k}" for k in range(len(problem.even), len(parities))]
    rows = [f"{chosen(m)} - 2 half{k}{f' - odd{k}' * (k >= len(problem.even))} = 0" for k, m in enumerate(parities)]
    rows.append(f"{terms(odd)} >= 1")
    rows += [f"{chosen(members)} <= 1" for members in problem.at_most_one]
    rows += [f"{chosen(members)} >= 1" for members in problem.at_least_one]
    rows += [f"{chosen(members)} <= {len(members) - 1}" for members in problem.not_all]
    lines = [
        "Minimize",
        f" weight: {terms(f'{weight} x{v}' for v, weight in enumerate(problem.weights))}",
        "Subject To",
        *(f" c{k}: {row}" for k, row in enumerate(rows)),
        "Bounds",
        *(f" 0 <= half{k} <= {len(members) // 2}" for k, members in enumerate(parities)),
        "General",
        *(f" half{k}" for k in range(len(parities))),
        "Binary",
        *(f" {name}" for name in [*(f"x{v}" for v in range(len(problem.weights))), *odd]),
        "End",
    ]
    return "\n".join(lines) + "\n"
