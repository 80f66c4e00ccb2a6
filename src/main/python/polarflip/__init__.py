"""Polar decoding and encoding of NumPy arrays, and results from a live receiver.

    frames = polarflip.decode(llrs, preset="gnuradio", N=256, K=128)

Settings are the keys of a profile, with _ for -. The work is done by a Java process.
"""
from ._child import ReceiverError, SettingError
from ._decoder import Decoder, decode
from ._encoder import Encoder, encode
from ._results import Frame, Frames, Statistics
from ._subscription import Subscription, subscribe

__all__ = ["Decoder", "Encoder", "Frame", "Frames", "ReceiverError", "SettingError", "Statistics",
           "Subscription", "decode", "encode", "subscribe"]
