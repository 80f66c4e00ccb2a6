"""Sends numbered frames from a libzmq PUSH socket through `receive --overload wait`.

Meanwhile the consumer pauses, the receiver is stopped by SIGSTOP, and hopeless frames slow
the decoder down. At the end the sender closes while the consumer is paused. Each frame's
payload is its number, and the exit code is 0 if all came out once, in order, with no gap.
Run it from the project's root.
"""
import argparse
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter

import numpy as np
import numpy.typing as npt
import zmq

LENGTH = 64
PAYLOAD_BITS = 24
CODE = ["-N", str(LENGTH), "-K", str(PAYLOAD_BITS), "--crc", "crc32"]
# One element of LlrBatch.frames: its tag and length, then those of the packed soft bits.
FRAME_HEAD = np.frombuffer(b"\x0a\x83\x02\x1a\x80\x02", np.uint8)
LARGEST_BATCH = 60_000  # 15 MiB
HOPELESS_FRAMES = 300
FAULTS = ["consumer pause", "SIGSTOP", "slow decoder"]

Words = npt.NDArray[np.uint64]


class Encoder:
    """The code is affine, so the words of zero and of each single bit give all others."""

    def __init__(self) -> None:
        payloads = [0] + [1 << bit for bit in range(PAYLOAD_BITS)]
        sent = subprocess.run(
            ["bin/polarflip", "transmit", *CODE, "--payloads", "-"], check=True,
            input="".join(f"{payload:06x}\n" for payload in payloads).encode(),
            capture_output=True).stdout
        words = np.packbits(np.frombuffer(sent, "<f4") < 0).view(np.uint64)
        self.zero = words[0]
        self.tables = np.zeros((PAYLOAD_BITS // 8, 256), np.uint64)
        for bit, word in enumerate(words[1:] ^ self.zero):
            self.tables[bit // 8, np.arange(256) >> bit % 8 & 1 == 1] ^= word

    def words(self, first: int, count: int) -> Words:
        numbers = np.arange(first, first + count)
        words = np.full(count, self.zero)
        for byte, table in enumerate(self.tables):
            words ^= table[numbers >> 8 * byte & 255]
        return words


SOFT_BYTES = (4 - 8 * np.unpackbits(np.arange(256, dtype=np.uint8)).astype("<f4")).reshape(256, 8)


def batch(words: Words) -> list[bytes]:
    rows = np.empty((len(words), len(FRAME_HEAD) + 4 * LENGTH), np.uint8)
    rows[:, :len(FRAME_HEAD)] = FRAME_HEAD
    soft = SOFT_BYTES.take(words.view(np.uint8), axis=0)
    rows[:, len(FRAME_HEAD):] = soft.view(np.uint8).reshape(len(words), -1)
    return [b"polarflip.llr", rows.tobytes()]


class Receiver:
    """The process, and a consumer of its JSON lines that can be paused. Payloads go to a file."""

    def __init__(self, address: str, binds: bool) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.payloads = os.path.join(self.folder.name, "payloads")
        self.process = subprocess.Popen(
            ["bin/polarflip", "receive", *CODE, "-T", "400", "--overload", "wait", "--out", "0",
             "--in", address, *(["--in-bind"] if binds else []), "--jsonl", "--stop-on-eof",
             "--write-payloads", self.payloads],
            env={"POLARFLIP_JAVA_OPTS": "-Xmx256m", **os.environ},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        assert self.process.stderr
        self.log = ""
        while not (ready := re.search(r"ready for input from (\S+)", self.log)):
            self.log += self.process.stderr.readline().decode() or sys.exit(self.log)
        self.address = ready[1]
        self.lines = 0
        self.consumer_pauses_until = 0.0
        self.consumer = threading.Thread(target=self.consume, daemon=True)
        self.consumer.start()

    def consume(self) -> None:
        assert self.process.stdout
        while chunk := os.read(self.process.stdout.fileno(), 1 << 16):
            self.lines += chunk.count(b"\n")
            time.sleep(max(0, self.consumer_pauses_until - time.monotonic()))

    def pause_consumer(self, seconds: float) -> None:
        self.consumer_pauses_until = max(self.consumer_pauses_until, time.monotonic() + seconds)

    def freeze(self, seconds: float) -> None:
        self.process.send_signal(signal.SIGSTOP)
        threading.Timer(seconds, self.process.send_signal, [signal.SIGCONT]).start()

    def finish(self, frames: int, patience: float) -> int:
        """Stops it once that many lines have come, or none for so long."""
        seen, since = 0, time.monotonic()
        while seen < frames and time.monotonic() - since < patience:
            time.sleep(0.05)
            if self.lines > seen:
                seen, since = self.lines, time.monotonic()
        assert self.process.stdin and self.process.stderr
        self.process.stdin.close()
        self.log += self.process.stderr.read().decode()
        self.consumer.join()
        return self.process.wait()


def plan_faults(dice: random.Random, args: argparse.Namespace) -> list[tuple[int, str, float]]:
    """Each fault's first frame, kind and seconds. The first of each kind is the longest."""
    return sorted(
        (dice.randrange(args.frames), FAULTS[i % len(FAULTS)],
         args.longest_stall * (1 if i < len(FAULTS) else dice.random() / 20))
        for i in range(args.faults))


def send_all(socket: zmq.Socket, receiver: Receiver, args: argparse.Namespace) -> Counter[str]:
    dice = random.Random(args.seed)
    noise = np.random.default_rng(args.seed)
    encoder = Encoder()
    faults = plan_faults(dice, args)
    done: Counter[str] = Counter()
    sent = 0
    stall_ends = 0.0
    while sent < args.frames:
        while faults and faults[0][0] <= sent:
            _, kind, seconds = faults.pop(0)
            done[kind] += 1
            time.sleep(max(0, stall_ends - time.monotonic()))  # Each stall gets its full time.
            stall_ends = time.monotonic() + (0 if kind == "slow decoder" else seconds)
            if kind == "consumer pause":
                receiver.pause_consumer(seconds)
            elif kind == "SIGSTOP":
                receiver.freeze(seconds)
            else:
                socket.send_multipart(batch(noise.integers(0, 1 << 64, HOPELESS_FRAMES, np.uint64)))
        size = int(LARGEST_BATCH ** dice.random())
        # Short messages come in runs, long enough to pass any limit on their number.
        count = min(size * (12_000 if size == 1 and dice.random() < 0.1 else 1),
                    (faults[0][0] if faults else args.frames) - sent)
        if sent + count == args.frames:
            receiver.pause_consumer(args.longest_stall / 4)
        words = encoder.words(sent, count)
        for start in range(0, count, size):
            socket.send_multipart(batch(words[start:start + size]), copy=False)
            done["message"] += 1
        sent += count
    return done


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=200_000, help="at most 16,777,216")
    parser.add_argument("--faults", type=int, default=9)
    parser.add_argument("--longest-stall", type=float, default=1, metavar="SECONDS")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--in-bind", action="store_true", help="the sender connects")
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    start = time.monotonic()
    patience = 60 + 2 * args.longest_stall
    context = zmq.Context()
    socket = context.socket(zmq.PUSH)
    socket.sndhwm = 64
    socket.sndtimeo = socket.linger = int(1000 * patience)
    if args.in_bind:
        receiver = Receiver("0", binds=True)
        socket.connect(receiver.address)
    else:
        socket.bind("tcp://127.0.0.1:*")
        receiver = Receiver(socket.getsockopt_string(zmq.LAST_ENDPOINT), binds=False)
    done = send_all(socket, receiver, args)
    socket.close()
    context.term()
    frames_in = args.frames + HOPELESS_FRAMES * done["slow decoder"]
    exit_code = receiver.finish(frames_in, patience)

    payloads = np.fromfile(receiver.payloads, np.uint8).reshape(-1, 3).astype(np.int32)
    numbers = payloads[:, 0] << 16 | payloads[:, 1] << 8 | payloads[:, 2]
    times = np.bincount(numbers, minlength=args.frames)[:args.frames]
    print(receiver.log, end="")
    print(f"{(times == 1).sum()} came out once, {(times == 0).sum()} missing,",
          f"{(times > 1).sum()} twice, in {time.monotonic() - start:.0f} s; {dict(done)}")
    counted = f" {frames_in} frames: " in receiver.log and "also counted" not in receiver.log
    in_order = np.array_equal(numbers, np.arange(args.frames))
    return 0 if exit_code == 0 and counted and in_order and receiver.lines == frames_in else 1


if __name__ == "__main__":
    sys.exit(main())
