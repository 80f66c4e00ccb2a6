"""What the blocks share."""
from __future__ import annotations

import sys
from typing import Any

from gnuradio import gr


class Block(gr.basic_block):  # type: ignore[misc]
    """A block that answers `forecast` in the form of each version of GNU Radio."""

    def __init__(self, kind: str, name: str, inputs: Any, outputs: Any) -> None:
        super().__init__(kind, inputs, outputs)
        self._name = name

    def _show(self, line: str) -> None:
        """Prints to Companion's console, under the block's alias or else its name."""
        name = self.alias()
        if name == self.symbol_name():  # It has no alias.
            name = self._name or name
        text = f"{name}: {line.removeprefix('polarflip: ')}\n"
        print(text, end="", file=sys.stderr, flush=True)  # One write, as several threads print.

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
