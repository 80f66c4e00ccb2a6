"""A libzmq peer that obeys one command a line, and prints "done N" after the Nth."""
import os
import signal
import struct
import sys

import zmq
import zmq.auth
from zmq.utils.monitor import recv_monitor_message

CAPTURES = "src/test/resources/captures/"
FRAME_BYTES = 256 * 4
with open(CAPTURES + "file-raw.f32", "rb") as raw:
    STREAM = raw.read()


def frames(first, count):
    """The capture's frames, of which the last may be a fraction."""
    start = int(first) * FRAME_BYTES
    return STREAM[start:start + int(float(count) * FRAME_BYTES)]


class Peer:
    def __init__(self):
        self.context = None
        self.socket = None
        self.events = None
        self.child = None
        self.listeners = {}

    def open(self, kind):
        self.context = self.context or zmq.Context()
        return self.context.socket(getattr(zmq, kind))

    def bind(self, kind, secret=None):
        self.socket = self.open(kind)
        self.events = self.socket.get_monitor_socket(zmq.EVENT_HANDSHAKE_SUCCEEDED)
        if kind == "XPUB":
            self.socket.xpub_verbose = True
        if secret:
            self.socket.curve_secretkey = zmq.auth.load_certificate(secret)[1]
            self.socket.curve_server = True
        self.socket.bind("tcp://127.0.0.1:*")
        print("address", self.socket.last_endpoint.decode())

    def connect(self, kind, address):
        self.socket = self.open(kind)
        self.socket.connect(address)

    def subscription(self):
        while self.socket.recv()[0] != 1:
            pass

    def handshake(self):
        recv_monitor_message(self.events)

    def send(self, first, count):
        self.socket.send(frames(first, count))

    def zeros(self, parts, size):
        self.socket.send_multipart([bytes(int(size))] * int(parts))

    def capture(self, name):
        with open(CAPTURES + name + ".zmq", "rb") as file:
            while head := file.read(4):
                self.socket.send_multipart([
                    file.read(struct.unpack("<I", file.read(4))[0])
                    for _ in range(struct.unpack("<I", head)[0])])

    def greet(self, count):
        """Sends a message to each of so many subscribers, under its own topic."""
        greeted = set()
        while len(greeted) < int(count):
            subscription = self.socket.recv()
            if subscription[0] == 1:
                self.socket.send(subscription[1:])
                greeted.add(subscription)

    def spawn(self, address, first, count):
        """Starts a process that sends frames to every subscriber as it arrives."""
        self.child = os.fork()
        if self.child == 0:
            self.socket = self.open("XPUB")
            self.socket.xpub_verbose = True
            self.socket.bind(address)
            while True:
                self.subscription()
                self.send(first, count)

    def signal(self, name):
        os.kill(self.child, getattr(signal, name))
        if name == "SIGKILL":
            os.waitpid(self.child, 0)

    def listen(self, name, address, server=None, secret=None):
        listener = self.listeners[name] = self.open("SUB")
        if server:
            listener.curve_serverkey = zmq.auth.load_certificate(server)[0]
            listener.curve_publickey, listener.curve_secretkey = (
                zmq.auth.load_certificate(secret))
        listener.subscribe(b"")
        listener.connect(address)

    def hear(self, name, topic):
        while self.listeners[name].recv_multipart()[0] != topic.encode():
            pass

    def waiting(self, name):
        print(name, "has", self.listeners[name].poll(0), "messages")


def main():
    peer = Peer()
    for number, line in enumerate(sys.stdin, 1):
        command, *arguments = line.rstrip("\n").split("\t")
        getattr(peer, command)(*arguments)
        print("done", number, flush=True)


if __name__ == "__main__":
    main()
