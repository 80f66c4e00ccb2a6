"""Subscribes to a receiver with libzmq, and prints what it gets.

Usage: result_listener.py GENERATED_CLASSES ENDPOINT [stall]
With "stall" it stops reading after the first message, until a line comes in.
"""
import sys

import zmq

sys.path.insert(0, sys.argv[1])
from polarflip.v1 import frames_pb2, stats_pb2  # noqa: E402

stall = len(sys.argv) > 3
socket = zmq.Context().socket(zmq.SUB)
if stall:
    socket.rcvhwm = 1
    socket.rcvbuf = 4096
socket.subscribe(b"")
socket.connect(sys.argv[2])
socket.poll()
print("listening", flush=True)
if stall:
    sys.stdin.readline()
frames = missed = expected = 0
while True:
    topic, body = socket.recv_multipart()
    if topic == b"frames":
        for frame in frames_pb2.FrameBatch.FromString(body).frames:
            assert frame.sequence >= expected
            missed += frame.sequence - expected
            expected = frame.sequence + 1
            frames += 1
        continue
    stats = stats_pb2.ReceiverStats.FromString(body)
    ended = (stats.frames_ok + stats.frames_crc_failed + stats.frames_deadline
             + stats.frames_dropped + stats.frames_no_signal
             + stats.frames_rejected)
    print("final" if stats.is_final else "stats", "in", stats.frames_in,
          "ended", ended, "got", frames, "missed", missed,
          "T", stats.max_attempts, flush=True)
    if stats.is_final:
        break
