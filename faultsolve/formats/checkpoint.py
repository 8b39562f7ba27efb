"""Checkpoints: JSON with the query, the inputs' hashes, the journal's entries and a checksum."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from faultsolve.errors import refuse
from faultsolve.formats import files, json_text

FORMAT = 1
_KIND = "faultsolve checkpoint"
_REMEDY = "It was left as it is. Name another checkpoint file, or delete this one to start again."


def _checksum(body: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def read(path: str | Path, query: dict[str, Any], inputs: list[str]) -> dict[str, Any]:
    """The entries of this query's checkpoint; none if there is no such file yet."""
    name = str(path)
    if not os.path.lexists(path):
        if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise refuse(name, None, "its folder does not exist", "Create it, or choose another path.")
        return {}
    try:
        if not os.path.isfile(path):
            raise ValueError("it is not a file")
        body = json_text.loads(files.decode(files.read_bytes(path), name), name)
    except ValueError as error:
        raise refuse(name, None, f"this checkpoint is damaged ({error})", _REMEDY) from None
    if not isinstance(body, dict) or body.get("kind") != _KIND:
        raise refuse(name, None, "this is not a checkpoint", _REMEDY)
    if body.get("format") != FORMAT:
        cause = f"this checkpoint has format {json_text.show(body.get('format'))}, and this release reads {FORMAT}"
        raise refuse(name, None, cause, "It was left as it is. Upgrade faultsolve.")
    if body.pop("sha256", None) != _checksum(body):
        raise refuse(name, None, "this checkpoint is damaged: its checksum does not match", _REMEDY)
    if body.get("inputs") != inputs:
        raise refuse(name, None, "this checkpoint belongs to another input", _REMEDY)
    if body.get("query") != json.loads(json.dumps(query)):
        raise refuse(name, None, f"this checkpoint belongs to another query, {json.dumps(body.get('query'))}", _REMEDY)
    return json_text.mapping(body.get("entries"), name, "entries")


def write(path: str | Path, query: dict[str, Any], inputs: list[str], entries: dict[str, Any]) -> None:
    """Replace the checkpoint atomically. Raises `OSError`."""
    body = {"kind": _KIND, "format": FORMAT, "query": query, "inputs": inputs, "entries": entries}
    files.replace_file(path, json.dumps(body | {"sha256": _checksum(body)}) + "\n")
