"""The module in a Python that lacks what Windows lacks: python3 as_on_windows.py."""
import os
import signal
import socket
import sys
import unittest

import numpy as np
import zmq

del os.register_at_fork, os.fork, os.killpg, signal.SIGKILL, socket.AF_UNIX
sys.path.insert(0, "src/main/python")
import polarflip  # noqa: E402
from polarflip._launcher import main  # noqa: E402
from polarflip.v1.frames_pb2 import FrameBatch  # noqa: E402


class WindowsTest(unittest.TestCase):
    def setUp(self) -> None:
        self.addCleanup(setattr, sys, "platform", sys.platform)
        sys.platform = "win32"

    def test_subscribe_works(self) -> None:
        with zmq.Context() as context, context.socket(zmq.XPUB) as receiver:
            port = receiver.bind_to_random_port("tcp://127.0.0.1")
            with polarflip.subscribe(str(port), timeout=60) as frames:
                receiver.recv()
                batch = FrameBatch(frames=[{"payload": b"hello"}])
                receiver.send_multipart([b"frames", batch.SerializeToString()])
                self.assertEqual(b"hello", next(frames).payload)

    def test_all_that_starts_java_names_wsl(self) -> None:
        self.assertRaisesRegex(polarflip.ReceiverError, "WSL", polarflip.decode, np.ones(1024))
        self.assertRaisesRegex(polarflip.ReceiverError, "WSL", polarflip.encode, b"hello")
        self.assertRaisesRegex(SystemExit, "WSL", main)


unittest.main()
