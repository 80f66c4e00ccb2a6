"""Holds what comes back from PolarFlip against generated PMTs, by GNU Radio's own reader.

It sends the values as tags through the Companion block, which records them, and writes the same
values as PDUs to `pdus.hex`. Each line of its input then names a file of PDUs that came back.
"""
import random
import struct
import sys
import time
from pathlib import Path
from typing import Any

import numpy
import pmt
from gnuradio import blocks, gr

sys.dont_write_bytecode = True
sys.path.append("flowgraphs/blocks")
import polarflip_receiver  # noqa: E402

LENGTH = 256
FRAMES = 200
FRAME = numpy.fromfile("src/test/resources/captures/file-raw.f32", "f4")[:LENGTH].tolist()
# The receiver has values of its own for the last two.
KEYS = ["a", "design-snr", "$unsigned", "$map", "dict", "class", "7", "µ s", "", "snr_db", "flips"]
REALS = [0.0, -0.0, 0.1, -2.5, 1e-42, 3e38, float("inf"), float("-inf"), float("nan")]
RANDOM = random.Random(1)


def integer(bits: int, signed: bool) -> int:
    low = -(1 << bits - 1) if signed else 0
    return RANDOM.choice([low, low + (1 << bits) - 1, 0, 1, low + RANDOM.getrandbits(bits)])


def uniform_vector() -> Any:
    kind = RANDOM.choice("u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c32 c64".split())
    count = RANDOM.choice([0, 1, 2, 5])
    items: list[Any] = [RANDOM.choice(REALS) for _ in range(count)]
    if kind[0] in "us":
        items = [integer(int(kind[1:]), kind[0] == "s") for _ in items]
    elif kind[0] == "c":
        items = [complex(real, RANDOM.choice(REALS)) for real in items]
    return getattr(pmt, f"init_{kind}vector")(count, items)


def atom() -> Any:
    return RANDOM.choice([
        lambda: RANDOM.choice([pmt.PMT_T, pmt.PMT_F, pmt.PMT_NIL]),
        lambda: pmt.intern(RANDOM.choice(KEYS + ["x" * 1024, "\0\n\"", "\U0001F4E1"])),
        lambda: pmt.deserialize_str(b"\x02" + struct.pack(">H", 2) + b"\xb5s"),
        lambda: pmt.from_long(integer(RANDOM.choice([32, 64]), True)),
        lambda: pmt.from_uint64(integer(64, False)),
        lambda: pmt.from_double(RANDOM.choice(REALS)),
        lambda: pmt.from_complex(complex(RANDOM.choice(REALS), RANDOM.choice(REALS))),
        uniform_vector, uniform_vector, uniform_vector])()


def value(depth: int) -> Any:
    kind = RANDOM.choice("atom atom tuple vector pair list pairs dict".split()) if depth else "atom"
    if kind == "atom":
        return atom()
    if kind == "pair":
        return pmt.cons(value(depth - 1), value(depth - 1))
    items = [value(depth - 1) for _ in range(RANDOM.randint(kind == "tuple", 3))]
    if kind == "tuple":
        return pmt.make_tuple(*items)
    whole = pmt.make_vector(len(items), pmt.PMT_NIL) if kind == "vector" else pmt.PMT_NIL
    for index, item in enumerate(items):
        key = pmt.intern(RANDOM.choice(KEYS[:3])) if RANDOM.random() < 0.8 else atom()
        if kind == "vector":
            pmt.vector_set(whole, index, item)
        elif kind == "dict":
            whole = pmt.dict_add(whole, key, item)
        else:
            whole = pmt.cons(pmt.cons(key, item) if kind == "pairs" else item, whole)
    return whole


def check(route: str, sent: list[dict[str, Any]], pdus: list[Any]) -> None:
    assert len(pdus) == len(sent), f"{route}: {len(pdus)} PDUs"
    for tags, pdu in zip(sent, pdus):
        assert pmt.is_pdu(pdu)
        for key, original in tags.items():
            name = pmt.intern("sender_" + key if key in KEYS[-2:] else key)
            found = pmt.serialize_str(pmt.dict_ref(pmt.car(pdu), name, pmt.intern("missing")))
            # The reader itself turns a dictionary at the end of a pair into a list.
            wanted = pmt.serialize_str(pmt.deserialize_str(pmt.serialize_str(original)))
            assert found == wanted, f"{route}: {key!r} is {found.hex()}, not {wanted.hex()}"
    print(route, "agrees", flush=True)


def through_block(sent: list[dict[str, Any]], recording: Path) -> list[Any]:
    tags = [gr.tag_utils.python_to_tag((index * LENGTH, pmt.intern(key), item, pmt.PMT_F))
            for index, frame in enumerate(sent) for key, item in frame.items()]
    top = gr.top_block()
    source = blocks.vector_source_f(FRAME * len(sent), False, 1, tags)
    receiver = polarflip_receiver.Receiver(
        preset="gnuradio", N=LENGTH, K=128, overload="wait", deadline="off", record=recording)
    store = blocks.message_debug()
    top.connect(source, receiver)
    top.msg_connect(receiver, "pdus", store, "store")
    top.start()
    limit = time.monotonic() + 60
    while store.num_messages() < len(sent) and time.monotonic() < limit:
        time.sleep(0.05)
    top.stop()
    top.wait()
    return [store.get_message(index) for index in range(store.num_messages())]


def check_oversized(pdu: Any) -> None:
    """Merely to read and free this, as dictionaries and tuples, would end the process."""
    metadata = pmt.car(pdu)
    overflow = pmt.dict_ref(metadata, pmt.intern("overflow"), pmt.PMT_NIL)
    assert pmt.length(metadata) - 1 + pmt.length(overflow) == 10002
    for key, count in ("dict", 10000), ("tuple", 200000):
        assert pmt.length(pmt.dict_ref(metadata, pmt.intern(key), pmt.PMT_NIL)) == count
    print("oversized agrees", flush=True)


def as_pdu(tags: dict[str, Any]) -> Any:
    metadata = pmt.make_dict()
    for key, item in tags.items():
        metadata = pmt.dict_add(metadata, pmt.intern(key), item)
    return pmt.cons(metadata, pmt.init_f32vector(LENGTH, FRAME))


def main(folder: Path) -> None:
    sent = [{key: value(3) for key in RANDOM.sample(KEYS, 3)} for _ in range(FRAMES)]
    for index, tags in enumerate(sent):
        tags["id"] = pmt.from_long(index)
    (folder / "pdus.hex").write_text(
        "".join(pmt.serialize_str(as_pdu(tags)).hex() + "\n" for tags in sent))
    check("block", sent, through_block(sent, folder / "tags"))
    for line in sys.stdin:
        lines = (folder / line.strip()).read_text().split()
        pdus = [pmt.deserialize_str(bytes.fromhex(text)) for text in lines]
        if line.strip() == "oversized":
            check_oversized(pdus[0])
        else:
            check(line.strip(), sent, pdus)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
