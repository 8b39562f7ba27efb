"""Results in words: the answer in one line, and a fault's place. Pages and the terminal share these."""

from collections.abc import Mapping
from typing import Any

from faultsolve.formats import dem
from faultsolve.model.located import Fault
from faultsolve.queries.results import Bounds, Counterexample, DistanceResult, LightestResult, RelationResult


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def value(result: DistanceResult | LightestResult | Bounds) -> str:
    """A number, or what is known of it."""
    if result.status != "bounds":
        return "infinite" if result.lower is None else str(result.lower)
    return f"at least {result.lower}" + ("" if result.upper is None else f", at most {result.upper}")


def _stop(result: DistanceResult | LightestResult | RelationResult) -> str:
    return "interrupted" if result.interrupted else "undecided"


def distance_headline(result: DistanceResult) -> str:
    wanted = result.options.get("at_least")
    if result.status == "infinite":
        return "distance infinite (proved): no logical fault exists"
    if result.verdict in ("holds", "fails"):
        return f"distance {value(result)}: {'not ' * (result.verdict == 'fails')}at least {wanted} (proved)"
    return f"distance {value(result)} ({'proved' if result.status == 'exact' else _stop(result)})"


def lightest_headline(result: LightestResult) -> str:
    if result.status == "infinite":
        return "no fault of this noise model is in that class (proved)"
    return f"lightest weight {value(result)} ({'proved' if result.status == 'exact' else _stop(result)})"


def relation_headline(result: RelationResult) -> str:
    if result.query == "tolerance":
        return _tolerance_headline(result)
    name = "fault-equivalent" if result.query == "equiv" else "fault-bounded"
    if result.verdict == "holds":
        return f"holds: {name} for {extent(result)} (proved)"
    if result.counterexample is None:
        return f"unknown ({_stop(result)}): {name} for {extent(result)} so far"
    step = f"step {result.first_failure} is " if result.first_failure else ""
    return f"fails: {step}not {name}, by a fault of weight {result.counterexample.weight}"


def extent(result: RelationResult) -> str:
    """The weights for which a relation is proved."""
    if result.holds_below is None:
        return "every w"
    return f"w up to {result.holds_below}" if result.holds_below else "no w"


def _tolerance_headline(result: RelationResult) -> str:
    faults = "any number of faults" if result.tolerates is None else counted(result.tolerates, "fault")
    if result.verdict == "fails":
        return f"fails: does not tolerate {counted(result.options['t'], 'fault')}; it tolerates {result.tolerates}"
    if result.verdict == "unknown":
        return f"unknown ({_stop(result)}): tolerates at least {faults}"
    if result.options["t"] is None:
        return f"tolerates {faults}{', and no more' * bool(result.counterexample)} (proved)"
    return f"holds: tolerates {faults} (proved)"


def sparse_pauli(pauli: str) -> str:
    """A Pauli string, by leg where it is long."""
    if len(pauli) <= 32:
        return pauli
    return " ".join(f"{letter}{leg}" for leg, letter in enumerate(pauli) if letter != "I") or "I"


def consequence(result: RelationResult, found: Counterexample) -> str:
    """What a counterexample does, and what that costs on the other side."""
    if found.effect is None:
        return "Even without faults the two sides are different maps, and no Pauli relates them."
    effect, least = (
        sparse_pauli(found.effect),
        f"{'' if found.other_weight_exact else 'at least '}{found.other_weight}",
    )
    if result.query == "tolerance":
        return f"That goes undetected and leaves the error {effect}, whose least weight is {least}."
    if not found.weight:
        return f"Even without faults the sides differ by the Pauli {effect}; --up-to-pauli accepts that."
    other = "B" if found.side == "A" else "A"
    cost = f"No fault on {other} does that." if found.other_weight is None else f"On {other} that takes weight {least}."
    return f"That goes undetected and acts as {effect} on the boundary. {cost}"


def place(location: Mapping[str, Any]) -> str:
    """Where a fault is and what it does."""
    if "edges" in location:
        return " and ".join(map(place, location["edges"])) or "no edge"
    if "edge" in location:
        u, v = location["edge"]
        return f"{location['pauli']} on edge {u}-{v} (number {location['edge_index']})"
    if "instruction" not in location:
        kind = next(key for key in ("leg", "qubit", "bit") if key in location)
        return f"{location.get('pauli', 'flip')} on {kind} {location[kind]}"
    tag = f"[{location['tag']}]" if location["tag"] else ""
    where = [f"line {location['line']}"] if location["line"] else []
    where += [f"tick {location['tick']}"] if location.get("tick") is not None else []
    where += [f"iteration {'.'.join(map(str, location['iteration']))}"] if location["iteration"] else []
    if "error_index" in location:
        return f"{', '.join(where)}: error{tag} number {location['error_index']}"
    qubits = location.get("qubit_names") or location["qubits"]
    what = [f"{pauli} on qubit {qubit}" for pauli, qubit in zip(location["pauli"], qubits, strict=False)]
    if location["flips_result"]:
        what.append("result flipped" + (f" on qubit {', '.join(map(str, qubits))}" if qubits and not what else ""))
    return f"{', '.join(where)}{': ' * bool(where)}{location['instruction']}{tag}, {', '.join(what)}"


def symptoms(fault: Fault) -> str:
    """The detectors and observables that a fault flips."""
    return dem.targets(fault.detectors, fault.observables)
