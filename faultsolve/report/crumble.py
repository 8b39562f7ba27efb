"""A link that opens a circuit in Crumble, stim's circuit editor, with faults marked."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from faultsolve.formats import channels, stim_circuit
from faultsolve.formats.circuit import Instruction, Target
from faultsolve.model.located import Fault
from faultsolve.report.survey import Survey

_MOST_TARGETS, _LONGEST = 150_000, 600_000
_TICK = Instruction("TICK", ())


def link(survey: Survey, faults: Sequence[Fault]) -> str | None:
    """The circuit without its noise, and the faults as Crumble's marks. None if it is too long for a browser."""
    instructions = survey.circuit.instructions
    if sum(len(instruction.groups) for instruction in instructions) > _MOST_TARGETS:
        return None
    before: defaultdict[int, list[Instruction]] = defaultdict(list)
    for fault in faults:
        index = survey.index(fault.location)
        for offset, qubit, pauli in _marks(instructions[index], fault.location):
            before[index + offset].append(Instruction(f"{pauli}_ERROR", ((Target("q", qubit),),), (1,)))
    marked: list[Instruction] = []
    for index, instruction in enumerate((*instructions, _TICK)):
        marked += [_TICK, *before[index], _TICK] if index in before else []
        data = stim_circuit.gate(instruction.name)
        if instruction.name in channels.HERALDED:
            marked.append(Instruction("MPAD", ((Target("q", 0),),) * len(instruction.groups)))
        elif data.produces_measurements:
            marked.append(instruction._replace(args=()))
        elif not data.is_noisy_gate and index < len(instructions):
            marked.append(instruction)
    url: str = stim_circuit.to_stim(marked).to_crumble_url()
    for pauli in "XYZ":  # stim has no instruction for a mark, so the only noise that is left stands for them.
        url = url.replace(f"{pauli}_ERROR(1)", f"MARK{pauli}(0)")
    return url if len(url) <= _LONGEST else None


def _marks(instruction: Instruction, location: Mapping[str, Any]) -> Iterator[tuple[int, int, str]]:
    """(0 for before the instruction or 1 for after, qubit, Pauli). A Pauli on each side of a measurement flips it."""
    for qubit, pauli in zip(location["qubits"], location["pauli"], strict=False):
        yield 0, qubit, pauli
    if location["flips_result"]:
        measured, _ = channels.measured(instruction.name, instruction.groups[location["target_index"]])
        for qubit, basis in list(measured.items())[:1]:
            for offset in range(1 if instruction.name in channels.RESETS else 2):
                yield offset, qubit, "Z" if basis == "X" else "X"
