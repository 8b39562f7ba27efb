"""Results as text for a terminal. The answer is the first line."""

from collections.abc import Iterable, Iterator, Sequence
from functools import singledispatch

from faultsolve.model.located import Fault
from faultsolve.queries.derive import Derivation
from faultsolve.queries.normal_form import NormalForm
from faultsolve.queries.results import DistanceResult, InfoResult, LightestResult, RelationResult
from faultsolve.quoting import wrapped
from faultsolve.report import words

_MOST_LISTED = 64


def render(result: object) -> str:
    """The whole report, without warnings."""
    notes = (f"Note: {note}" for note in getattr(result, "notes", ()))
    return "".join(wrapped(line) + "\n" for line in (*lines(result), *notes))


@singledispatch
def lines(result: object) -> Iterable[str]:
    """A result's lines, the answer first."""
    raise TypeError(f"no text for {type(result).__name__}")


def faults(title: str, some: Sequence[Fault], *, flips: bool = True) -> Iterator[str]:
    if some:
        yield f"{title} ({words.counted(len(some), 'fault')}, weight {sum(fault.weight for fault in some)}):"
    for number, fault in enumerate(some, 1):
        weight = f", weight {fault.weight}" * (fault.weight != 1)
        yield f"  {number}. {words.place(fault.location)}{weight}" + (f" -> {words.symptoms(fault)}" if flips else "")


@lines.register
def _distance(result: DistanceResult) -> Iterator[str]:
    yield words.distance_headline(result)
    if result.n is not None:
        halves = "".join(f", d{half.observable} = {words.value(half)}" for half in result.halves)
        yield f"n = {result.n}, k = {result.k}, d = {words.value(result)}{halves}"
    for part in result.per_observable:
        yield f"  L{part.observable}: {words.value(part)}"
    yield from faults("Witness", result.witness, flips=result.n is None)
    yield f"Proof: {result.proof}"
    if result.options.get("count"):
        yield f"Lightest logical faults: {'not counted in time' if result.count is None else result.count}"
    if result.probability is not None:
        yield f"Leading term of the probability of an undetected logical error: {result.probability:.4g}"
    for number, listed in enumerate(result.listed, 1):
        yield from faults(f"Logical fault {number}", listed, flips=result.n is None)
    if likeliest := result.likeliest:
        title = "Likeliest logical fault" + " found so far" * (likeliest.status == "bounds")
        yield f"{title}: {'none' if likeliest.probability is None else f'probability {likeliest.probability:.4g}'}"
        yield from faults("It is", likeliest.witness)
    yield from result.explanation


@lines.register
def _lightest(result: LightestResult) -> Iterator[str]:
    yield words.lightest_headline(result)
    if result.detectable is not None:
        yield f"The class is {'' if result.detectable else 'un'}detectable."
    yield from faults("Member", result.witness, flips=False)
    yield f"Proof: {result.proof}"


@lines.register
def _relation(result: RelationResult) -> Iterator[str]:
    yield words.relation_headline(result)
    if len(result.names) == 2:
        yield from (f"{side}: {name}" for side, name in zip("AB", result.names, strict=True))
    for number, step in enumerate(result.steps, 1):
        yield f"  step {number} ({step.label}): {step.verdict}; proved for {words.extent(step)}"
    if found := result.counterexample:
        yield from faults(
            "Counterexample" + f" on {found.side}" * (result.query != "tolerance"), found.faults, flips=False
        )
        yield words.consequence(result, found)
        if result.query != "tolerance":
            yield from faults("Best match", found.match, flips=False)
            yield f"It holds for {words.extent(result)}."
    if result.pauli and result.options["up_to_pauli"]:
        yield f"The sides differ by the Pauli {words.sparse_pauli(result.pauli)} on the boundary, which was accepted."
    yield f"Proof: {result.proof}"


def _some(title: str, entries: Sequence[str]) -> Iterator[str]:
    yield from [f"{title}:"] if entries else []
    yield from (f"  {entry}" for entry in entries[:_MOST_LISTED])
    if len(entries) > _MOST_LISTED:
        yield f"  and {len(entries) - _MOST_LISTED:,} more; --json lists them all"


@lines.register
def _info(result: InfoResult) -> Iterator[str]:
    sizes = (
        f"{name} = {n}" if len(name) == 1 else words.counted(n, name.replace("_", " ")[:-1])
        for name, n in result.sizes.items()
    )
    yield f"{result.kind}: {', '.join(sizes)}"
    yield from _some("Stabilisers", [text[0] + words.sparse_pauli(text[1:]) for text in result.stabilizers])
    if result.kind == "diagram":
        regions = [
            [f"{p}:{web.diagram.edges[e].u}-{web.diagram.edges[e].v}" for e, p in web.paulis.items()]
            for web in result.detecting_regions
        ]
        yield from _some("Detecting regions", [" ".join(region) for region in regions])


@lines.register
def _normal_form(form: NormalForm) -> Iterator[str]:
    below = "" if form.w is None else f" lighter than {form.w}"
    legs = words.counted(len(form.stabilizers), "leg")
    yield f"normal form: {legs}, {len(form.classes):,} non-trivial classes{below}"
    yield "Stabilisers:"
    yield from (f"  {stabilizer}" for stabilizer in form.stabilizers)
    yield "Classes, with their least weights:"
    yield from (f"  {pauli} {weight}" for pauli, weight in form.classes)


@lines.register
def _derivation(derivation: Derivation) -> Iterator[str]:
    extent = "every w" if derivation.w is None else f"w up to {derivation.w}"
    yield f"holds: fault-{derivation.relation} for {extent}, in {words.counted(len(derivation.steps), 'step')}"
