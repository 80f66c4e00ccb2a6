"""Companion's console."""
import sys


def show(line: str) -> None:
    print(line + "\n", end="", file=sys.stderr, flush=True)  # One write, as several threads print.
