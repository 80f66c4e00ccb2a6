"""What a flowgraph imports for the PolarFlip Transmitter block."""
import polarflip_module  # noqa: F401
from polarflip.blocks.transmitter import Transmitter

__all__ = ["Transmitter"]
