"""Prints the payloads that a receiver publishes: subscriber.py [ADDRESS].

It needs the classes from: protoc -I proto --python_out=flowgraphs proto/polarflip/v1/*.proto
"""
import sys

import zmq
from polarflip.v1 import frames_pb2

socket = zmq.Context().socket(zmq.SUB)
socket.connect(sys.argv[1] if len(sys.argv) > 1 else "tcp://127.0.0.1:5556")
socket.setsockopt(zmq.SUBSCRIBE, b"frames")

while True:
    _topic, body = socket.recv_multipart()
    for frame in frames_pb2.FrameBatch.FromString(body).frames:
        if frame.status == frames_pb2.STATUS_OK:
            print(frame.sequence, f"flips={len(frame.stats.flips)}", frame.payload, flush=True)
