"""What a caller says of its frames, in the form that MetadataJson.java reads."""
from __future__ import annotations

import base64
import json
import math
from typing import Any, Mapping, Sequence, Union

import numpy as np

Metadata = Union[Mapping[str, Any], Sequence[Any], None]


def for_each_frame(metadata: Metadata, shape: tuple[int, ...]) -> list[Mapping[str, Any]]:
    """One dictionary for each frame, in the order of the rows."""
    table = np.array(dict(metadata) if isinstance(metadata, Mapping) else metadata, object)
    if not all(isinstance(entry, Mapping) for entry in table.flat):
        raise TypeError("metadata is a dict for all frames, or a list with a dict for each")
    if table.shape in ((), shape):
        return list(np.broadcast_to(table, shape).flat)
    if table.shape == (math.prod(shape),):
        return list(table)
    raise ValueError(f"metadata has the shape {table.shape}, but the frames have {shape}; give one"
                     " dict for all, or one for each")


def as_json(entries: Sequence[Mapping[str, Any]]) -> bytes:
    """Frames that all have the same dictionary share one copy."""
    shared = all(entry is entries[0] for entry in entries)
    return json.dumps([_typed(entry) for entry in entries[:1 if shared else None]]).encode()


def _typed(value: object) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {"dict": [[str(key), _typed(item)] for key, item in value.items()]}
    if isinstance(value, (list, tuple)):
        return [_typed(item) for item in value]
    if isinstance(value, (bytes, bytearray)):
        return {"bytes": base64.b64encode(value).decode()}
    if isinstance(value, complex):
        return {"complex": [_typed(value.real), _typed(value.imag)]}
    if isinstance(value, float) and not math.isfinite(value):
        return {"real": json.dumps(value)}
    if isinstance(value, int) and not -2 ** 63 <= value < 2 ** 63:
        if not 0 < value < 2 ** 64:
            raise ValueError(f"metadata holds {value}, which needs more than 64 bits")
        return {"uint64": str(value)}
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise TypeError(f"metadata holds a {type(value).__name__}; give numbers, text, bytes, lists"
                    " or dicts")
