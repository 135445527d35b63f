"""The lossless form in which structures pass to and from the command.

internal/structio/handover defines it.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

MAGIC = b"soapmap frame 1\n"
SINGLE, LIST, PER_ATOM = b"1", b"n", b"a"
DTYPES = {"f": np.dtype("<f8"), "i": np.dtype("<i8"), "b": np.dtype("?")}
WORD = struct.Struct("<Q")

Values = dict[str, NDArray[Any]]


@dataclass
class Frame:
    """A structure. Each property is an array of floats, integers, truth values or texts."""

    numbers: NDArray[np.int64]
    positions: NDArray[np.float64]
    cell: NDArray[np.float64]
    pbc: NDArray[np.bool_]
    info: Values
    arrays: Values
    file: str = ""
    frame: int = 0


def encode(frame: Frame) -> bytes:
    body = b"".join(
        [
            record("file", SINGLE, np.array(frame.file)),
            record("frame", SINGLE, np.array(frame.frame)),
            record("numbers", PER_ATOM, frame.numbers),
            record("positions", PER_ATOM, frame.positions),
            record("cell", LIST, frame.cell),
            record("pbc", LIST, frame.pbc),
            *(record(name, LIST if a.ndim else SINGLE, a) for name, a in frame.info.items()),
            *(record(name, PER_ATOM, a) for name, a in frame.arrays.items()),
        ]
    )
    return MAGIC + WORD.pack(len(body)) + body


def record(name: str, scope: bytes, values: NDArray[Any]) -> bytes:
    kind = values.dtype.kind
    if kind == "U":
        data = b"".join(map(sized, values.ravel().tolist()))
    else:
        data = values.astype(DTYPES[kind], copy=False).tobytes()
    return sized(name) + scope + kind.encode() + WORD.pack(values.size) + data


def sized(text: str) -> bytes:
    data = text.encode(errors="backslashreplace")
    return WORD.pack(len(data)) + data


def decode(path: Path) -> Iterator[Frame]:
    with path.open("rb") as file:
        while file.read(len(MAGIC)):
            (size,) = WORD.unpack(file.read(WORD.size))
            yield Records(file.read(size)).frame()


class Records:
    """Reads the records of one frame in turn."""

    def __init__(self, body: bytes) -> None:
        self.body, self.offset = body, 0

    def frame(self) -> Frame:
        file, index, numbers, positions, cell, pbc = (self.record()[2] for _ in range(6))
        info: Values = {}
        arrays: Values = {}
        while self.offset < len(self.body):
            name, scope, values = self.record()
            if scope != PER_ATOM:
                info[name] = values.reshape(()) if scope == SINGLE else values
            elif len(values) == len(numbers):
                arrays[name] = values
            else:
                arrays[name] = values.reshape(len(numbers), -1)
        geometry = numbers, positions.reshape(-1, 3), cell.reshape(3, 3), pbc
        return Frame(*geometry, info, arrays, file.item(), index.item())

    def record(self) -> tuple[str, bytes, NDArray[Any]]:
        name, scope, kind, count = self.text(), self.take(1), self.take(1).decode(), self.word()
        if kind == "U":
            return name, scope, np.array([self.text() for _ in range(count)], dtype=str)
        dtype = DTYPES[kind]
        return name, scope, np.frombuffer(self.take(count * dtype.itemsize), dtype).copy()

    def text(self) -> str:
        return self.take(self.word()).decode(errors="replace")

    def word(self) -> int:
        return int.from_bytes(self.take(WORD.size), "little")

    def take(self, size: int) -> bytes:
        self.offset += size
        return self.body[self.offset - size : self.offset]
