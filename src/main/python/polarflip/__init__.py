"""Polar decoding and encoding of NumPy arrays, and results from a live receiver.

    frames = polarflip.decode(llrs, preset="gnuradio", N=256, K=128)

help(polarflip.Decoder) lists the settings. The work is done by a Java process.
"""
from typing import TYPE_CHECKING

from ._child import ReceiverError, SettingError
from ._decoder import Decoder, decode
from ._encoder import Encoder, encode
from ._home import version as _version
from ._results import Frame, Frames, Statistics
from ._subscription import Subscription, subscribe
from ._tools import positions, probe

__all__ = ["Decoder", "Encoder", "Frame", "Frames", "ReceiverError", "SettingError", "Statistics",
           "Subscription", "decode", "encode", "positions", "probe", "subscribe"]

if TYPE_CHECKING:
    __version__: str
else:
    def __getattr__(name):
        """The version is read only when it is asked for, since opening the jar takes a while."""
        if name == "__version__":
            return _version()
        raise AttributeError(f"module 'polarflip' has no attribute {name!r}")
