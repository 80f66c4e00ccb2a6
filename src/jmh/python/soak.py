"""Runs a receiver in a 128 MB heap under steady load, and watches its process.

Usage, from the checkout: soak.py [MINUTES [FRAMES_A_SECOND]]
"""
import os
import re
import subprocess
import sys
import time

ANY_PORT = "tcp://127.0.0.1:*"


def start(*arguments: str) -> "subprocess.Popen[str]":
    environment = dict(os.environ, POLARFLIP_JAVA_OPTS="-Xmx128m")
    return subprocess.Popen(["bin/polarflip", *arguments], env=environment,
                            stderr=subprocess.PIPE, text=True)


def await_line(process: "subprocess.Popen[str]", pattern: str) -> str:
    for line in process.stderr or ():
        if match := re.search(pattern, line):
            return match.group(1)
    sys.exit(f"{process.args!r} ended early")


def footprint(pid: int) -> str:
    with open(f"/proc/{pid}/status") as file:
        status = dict(line.split(":", 1) for line in file)
    megabytes = int(status["VmRSS"].split()[0]) >> 10
    descriptors = len(os.listdir(f"/proc/{pid}/fd"))
    return (f"{megabytes} MB resident, {status['Threads'].strip()} threads, "
            f"{descriptors} descriptors")


def main(minutes: str = "20", rate: str = "20000") -> None:
    frames = 60 * int(minutes) * int(rate)
    sender = start("transmit", "--out", ANY_PORT, "--snr", "2.5",
                   "--rate", rate, "--frames", str(frames))
    address = await_line(sender, r"soft bits on (\S+)")
    receiver = start("receive", "--in", address, "--out", ANY_PORT,
                     "-T", "400")
    try:
        await_line(receiver, "(ready)")
        began = time.monotonic()
        while sender.poll() is None and receiver.poll() is None:
            seconds = time.monotonic() - began
            print(f"{seconds:5.0f} s: {footprint(receiver.pid)}", flush=True)
            time.sleep(30)
    finally:
        sender.terminate()
        receiver.terminate()
    print(f"sent {frames} frames")
    print(receiver.communicate()[1])


if __name__ == "__main__":
    main(*sys.argv[1:])
