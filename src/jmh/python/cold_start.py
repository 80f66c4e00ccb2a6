"""Times whole processes of this build and of another, in turns. Linux only.

Usage, from the checkout: cold_start.py OTHER/bin/polarflip [PART...]

The parts are replay, receive and idle, which are the default, and sizes.
JAVA_HOME chooses the Java of both builds,
and POLARFLIP this one's launcher. It needs pyzmq.
"""
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Callable

import zmq

OURS = os.environ.get("POLARFLIP", "bin/polarflip")
ANY_PORT = "tcp://127.0.0.1:*"
FRAME_BYTES = 4096
FRAMES = 10_000
RATE = 1000
TRAFFIC_SECONDS = 15  # Past the change to vectors.
IDLE_SECONDS = 10
DOZE_SECONDS = 12  # By then sockets doze, and the compiler's memory is free.


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def compare(title: str, other: str, turns: int,
            measure: Callable[[str], float]) -> None:
    runs = [(measure(other), measure(OURS)) for _ in range(turns)]
    theirs, ours = (statistics.median(column) for column in zip(*runs))
    print(f"{title}: other {theirs:.2f} s, this {ours:.2f} s, "
          f"ratio {ours / theirs:.2f}", flush=True)


def replay(launcher: str, files: list[str]) -> float:
    began, cpu_before = time.monotonic(), children_cpu_seconds()
    subprocess.run([launcher, "replay", *files], check=True,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    seconds = time.monotonic() - began
    print(f"  {launcher}: {seconds:.2f} s, "
          f"CPU {children_cpu_seconds() - cpu_before:.2f} s")
    return seconds


def compare_replays(other: str, folder: Path, frames: bytes,
                    counts: list[int], turns: int) -> None:
    file = folder / "replayed.f32"
    for count in counts:
        file.write_bytes(frames[:count * FRAME_BYTES])
        files = [str(file)] * max(1, count // FRAMES)
        compare(f"replay of {count}", other, turns,
                lambda launcher: replay(launcher, files))


def start_receiver(launcher: str, address: str) -> "subprocess.Popen[str]":
    process = subprocess.Popen(
        [launcher, "receive", "--in", address, "--out", ANY_PORT],
        stderr=subprocess.PIPE, text=True)
    if not any("ready" in line for line in process.stderr or ()):
        sys.exit(f"{launcher} ended early")
    return process


def stop(process: "subprocess.Popen[str]") -> str:
    process.terminate()
    return process.communicate()[1]


def send(socket: "zmq.Socket[bytes]", frames: bytes) -> None:
    began = time.monotonic()
    for index in range(RATE * TRAFFIC_SECONDS):
        time.sleep(max(0, began + index / RATE - time.monotonic()))
        start = index % FRAMES * FRAME_BYTES
        socket.send(frames[start:start + FRAME_BYTES])


def receive(launcher: str, frames: bytes) -> float:
    """Returns the time until it takes frames, and prints the late ones."""
    with zmq.Context() as context, context.socket(zmq.PUSH) as socket:
        socket.sndtimeo = 30_000
        socket.linger = 0
        socket.bind(ANY_PORT)
        began = time.monotonic()
        process = start_receiver(launcher, socket.getsockopt_string(
            zmq.LAST_ENDPOINT))
        try:
            socket.poll(30_000, zmq.POLLOUT)
            seconds = time.monotonic() - began
            send(socket, frames)
        finally:
            summary = stop(process)
    counts = re.findall(r"[\d,]+ (?:frames(?=:)|deadline|dropped)", summary)
    print(f"  {launcher}: {seconds:.2f} s, then {', '.join(counts)}")
    return seconds


def cpu_seconds(pid: int) -> float:
    """The process's own clock, which is finer than the ticks in /proc."""
    return time.clock_gettime(~pid << 3 | 2)


def idle(launcher: str) -> None:
    """With no sender, once the compiler has fallen quiet."""
    with zmq.Context() as context, context.socket(zmq.PUSH) as socket:
        port = socket.bind_to_random_port("tcp://127.0.0.1")
    process = start_receiver(launcher, f"tcp://127.0.0.1:{port}")
    try:
        before = -1.0
        while (now := cpu_seconds(process.pid)) - before > 0.1:
            before = now
            time.sleep(2)
        time.sleep(DOZE_SECONDS)
        before = cpu_seconds(process.pid)
        time.sleep(IDLE_SECONDS)
        share = (cpu_seconds(process.pid) - before) / IDLE_SECONDS
        status = Path(f"/proc/{process.pid}/status").read_text()
    finally:
        stop(process)
    megabytes = int(status.split("VmRSS:")[1].split()[0]) >> 10
    print(f"idle {launcher}: {megabytes} MB, {share:.2%} of a core")


def main(other: str, *chosen: str) -> None:
    parts = chosen or ("replay", "receive", "idle")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file = folder / "frames.f32"
        subprocess.run([OURS, "transmit", "--snr", "2.5", "--frames",
                        str(FRAMES), "--out", str(file)], check=True,
                       env=dict(os.environ, POLARFLIP_CACHE_WAIT="1"))
        frames = file.read_bytes()
        if "replay" in parts:
            compare_replays(other, folder, frames, [100, FRAMES], 3)
        if "sizes" in parts:
            compare_replays(other, folder, frames,
                            [1, 1000, 30_000, 100_000, 1_000_000], 1)
    if "receive" in parts:
        compare("receive", other, 3,
                lambda launcher: receive(launcher, frames))
    if "idle" in parts:
        watches = [threading.Thread(target=idle, args=(launcher,))
                   for launcher in (other, OURS)]
        for watch in watches:
            watch.start()
        for watch in watches:
            watch.join()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
