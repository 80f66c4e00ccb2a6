"""What a flowgraph imports for the PolarFlip Receiver block."""
import polarflip_module  # noqa: F401
from polarflip.blocks.receiver import Receiver

__all__ = ["Receiver"]
