"""Prints the payloads that a receiver publishes: subscriber.py [ADDRESS]."""
import sys
from pathlib import Path

# In a checkout or an archive, the module needs no installing.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "src" / "main" / "python"))
import polarflip  # noqa: E402

address = sys.argv[1] if len(sys.argv) > 1 else "tcp://127.0.0.1:5556"
for frame in polarflip.subscribe(address, forever=True):
    if frame.ok:
        print(frame.sequence, f"flips={len(frame.flips)}", frame.payload, flush=True)
