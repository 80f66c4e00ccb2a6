"""What the blocks share."""
from __future__ import annotations

from typing import Any

from gnuradio import gr


class Block(gr.basic_block):  # type: ignore[misc]
    """A block that answers `forecast` in the form of each version of GNU Radio."""

    def _items_needed(self) -> int:
        """The items that an input must hold before `general_work` is called."""
        return 1

    def forecast(self, noutput_items: int, ninputs: int = 0,
                 ninput_items_required: Any = None) -> list[int]:
        """GNU Radio 3.8 passes a vector to fill, by name. Later ones want a list of `ninputs`."""
        if ninput_items_required is not None:
            for port in range(len(ninput_items_required)):
                ninput_items_required[port] = self._items_needed()
        return [self._items_needed()] * ninputs
