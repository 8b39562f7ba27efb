"""The commands that search: distance, the relations, tolerance and lightest."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import faultsolve as fs
from faultsolve.cli import options as o
from faultsolve.cli.output import finish, left, live, protect


def distance(
    file: o.File,
    hz: Annotated[str | None, Argument(metavar="HZ", help="With FILE as HX, the other half of a CSS code.")] = None,
    at_least: Annotated[
        int | None, Option("--at-least", metavar="D", help="Stop once this is settled; exit 1 if false.")
    ] = None,
    per_observable: Annotated[bool, Option("--per-observable", help="A distance for each observable.")] = False,
    count: Annotated[bool, Option("--count", help="Count the lightest logical faults.")] = False,
    listed: Annotated[int, Option("--list", metavar="N", help="Also list up to N of them.", show_default=False)] = 0,
    likeliest: Annotated[bool, Option("--likeliest", help="Find the most probable one too.")] = False,
    explain: Annotated[bool, Option("--explain", help="Point out hooks and undeclared checks.")] = False,
    code: o.Code = None,
    method: o.MethodOption = o.Method.auto,
    time_limit: o.TimeLimit = None,
    threads: o.Threads = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    html: o.Html = None,
    quiet: o.Quiet = False,
    checkpoint: o.Checkpoint = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Prove the distance of a circuit, DEM, diagram or code.

    Example: faultsolve distance memory.stim --at-least 5
    """
    protect([file, hz], html, checkpoint)
    result = fs.distance(
        file if hz is None else (Path(file), Path(hz)), method.value, left(time_limit), threads,
        at_least=at_least, per_observable=per_observable, count=count, list=listed, likeliest=likeliest,
        explain=explain,
        code=code and code.value, seed=seed, checkpoint=checkpoint, scheduler=scheduler, progress=live(quiet),
    )  # fmt: skip
    finish(result, as_json, html, quiet)


def relation(name: str, summary: str) -> Callable[..., None]:
    """The command for `fs.equivalent` or `fs.bounded`."""

    def command(
        a: o.A,
        b: o.OptionalB = None,
        w: o.W = None,
        up_to_pauli: o.UpToPauli = False,
        noise: o.NoiseOption = None,
        inputs: o.Inputs = None,
        outputs: o.Outputs = None,
        method: o.MethodOption = o.Method.auto,
        time_limit: o.TimeLimit = None,
        threads: o.Threads = None,
        seed: o.Seed = 0,
        as_json: o.Json = False,
        html: o.Html = None,
        quiet: o.Quiet = False,
        checkpoint: o.Checkpoint = None,
        scheduler: o.Scheduler = None,
    ) -> None:
        protect([a, b], html, checkpoint)
        result = getattr(fs, name)(
            a, b, w, method.value, left(time_limit), threads, up_to_pauli=up_to_pauli,
            noise=noise and noise.value, inputs=o.qubits(inputs), outputs=o.qubits(outputs),
            seed=seed, checkpoint=checkpoint, scheduler=scheduler, progress=live(quiet),
        )  # fmt: skip
        finish(result, as_json, html, quiet)

    command.__doc__ = summary
    return command


equiv = relation(
    "equivalent",
    "Decide fault equivalence, or check a rule or a proof.\n\nExample: faultsolve equiv ring.json spider.json -w 3",
)
bounded = relation(
    "bounded", "Decide whether A is as safe under noise as B.\n\nExample: faultsolve bounded built.stim spec.stim"
)


def tolerance(
    file: o.File,
    t: Annotated[
        int | None, Option("-t", metavar="T", help="The number of faults; without it, find the largest.")
    ] = None,
    css: Annotated[bool, Option("--css", help="Weigh the X and Z parts of the error apart.")] = False,
    noise: o.NoiseOption = None,
    inputs: o.Inputs = None,
    outputs: o.Outputs = None,
    method: o.MethodOption = o.Method.auto,
    time_limit: o.TimeLimit = None,
    threads: o.Threads = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    html: o.Html = None,
    quiet: o.Quiet = False,
    checkpoint: o.Checkpoint = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Decide how many faults a gadget tolerates.

    Example: faultsolve tolerance steane_zero.qasm -t 1 --css
    """
    protect([file], html, checkpoint)
    result = fs.tolerance(
        file, t, css, method.value, left(time_limit), threads,
        noise=noise and noise.value, inputs=o.qubits(inputs), outputs=o.qubits(outputs),
        seed=seed, checkpoint=checkpoint, scheduler=scheduler, progress=live(quiet),
    )  # fmt: skip
    finish(result, as_json, html, quiet)


def lightest(
    file: o.File,
    fault: Annotated[
        list[str], Argument(metavar="FAULT...", help="Diagram: X:3-7. Circuit: X3@12. DEM: D0 L0. Code: X3.")
    ],
    noise: o.NoiseOption = None,
    inputs: o.Inputs = None,
    outputs: o.Outputs = None,
    method: o.MethodOption = o.Method.auto,
    time_limit: o.TimeLimit = None,
    threads: o.Threads = None,
    seed: o.Seed = 0,
    as_json: o.Json = False,
    html: o.Html = None,
    quiet: o.Quiet = False,
    checkpoint: o.Checkpoint = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Find a lightest member of a fault's spacetime class.

    Example: faultsolve lightest ring.json X:0-1 X:2-3
    """
    protect([file], html, checkpoint)
    result = fs.lightest(
        file, " ".join(fault), method.value, left(time_limit), threads,
        noise=noise and noise.value, inputs=o.qubits(inputs), outputs=o.qubits(outputs),
        seed=seed, checkpoint=checkpoint, scheduler=scheduler, progress=live(quiet),
    )  # fmt: skip
    finish(result, as_json, html, quiet)
