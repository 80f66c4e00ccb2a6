"""The commands `construct` and `probe`, for arrays."""
from __future__ import annotations

import json
import os
import tempfile
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._child import SettingError
from ._keywords import in_keywords, takes_settings
from ._link import LOG, Request
from ._soft_bits import as_floats, as_numbers

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._settings import Settings

# The probe's other notes are doubts about what it found.
_PROGRESS = ("searching", "a receiver decodes")


@takes_settings
def positions(*, frozen: bool = False, map: bool = False,
              **settings: Unpack[Settings]) -> NDArray[np.intp]:
    """The positions in u of payload and CRC, from 0, as `polarflip construct` prints them.

    With `frozen` they are the others. With `map` they are the code bit of each value sent.
    """
    if frozen and map:
        raise ValueError("frozen and map ask for different things; give one")
    which = "map" if map else "frozen" if frozen else "info"
    return np.array(_ask(f"--positions={which}", settings), np.intp)


@takes_settings
def probe(soft_bits: ArrayLike, **settings: Unpack[Settings]) -> dict[str, Any]:
    """Finds the settings under which an array decodes, ready for `Decoder(**found)`.

    Give N and K, and whatever else you know. If nothing decodes, a SettingError says what was
    tried.
    """
    values = as_numbers(soft_bits)
    with tempfile.TemporaryDirectory() as folder:
        file = os.path.join(folder, "array.npy")
        np.save(file, as_floats(values).reshape(-1))
        try:
            answer = _ask(f"--probe={file}", settings)
        except SettingError as refusal:
            raise SettingError(str(refusal).replace(file, "the array")) from None
    notes = [in_keywords(note.replace(file, "the array")) for note in answer["notes"]]
    if answer["found"] is None:
        raise SettingError("\n".join(note for note in notes if not note.startswith(_PROGRESS)))
    for note in notes:
        (LOG.info if note.startswith(_PROGRESS) else LOG.warning)("polarflip: %s", note)
    return {key.replace("-", "_"): value for key, value in answer["found"].items()}


def _ask(flag: str, settings: Settings) -> Any:
    child, answer = Request([flag], settings).start()
    child.close()
    return json.loads(answer)
