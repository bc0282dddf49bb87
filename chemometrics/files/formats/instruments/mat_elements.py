"""A check of the elements of a MAT-file of level 5. On a damaged one scipy may end the whole process."""

import math
import struct
import zlib
from collections.abc import Iterator

from chemometrics.core.arrays import MAX_CELLS
from chemometrics.core.errors import ChemometricsError
from chemometrics.files.formats import binary
from chemometrics.files.formats.binary import damaged

_HEADER = 128
_INT8, _INT32, _UINT32, _MATRIX, _COMPRESSED = 1, 5, 6, 14, 15
_SIZES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}
_TEXT_TYPES = {1, 2, 4, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _CHAR, _NUMERIC = 1, 2, 3, 4, range(6, 16)
_COMPLEX = 0x800
_DEEPEST, _MOST_ARRAYS = 30, 200_000


def checked(content: bytes) -> tuple[bytes, int]:
    """The file unpacked, with an empty array for each of a class that is not read; and their number."""
    binary.check_span(content, 0, _HEADER)
    checker = _Checker("<" if content[126:128] == b"IM" else ">")
    kept, room = [content[:_HEADER]], binary.MAX_UNPACKED_BYTES
    for kind, body in checker.elements(memoryview(content)[_HEADER:]):
        if kind == _COMPRESSED:
            kind, body = next(checker.elements(_unpacked(body, checker.order, room)), (0, body))
            room -= len(body)
        array = checker.array(kind, body, 0)
        if len(array) > 8:
            kept.append(array)
    return b"".join(kept), checker.left_out


def _unpacked(packed: memoryview, order: str, room: int) -> memoryview:
    try:
        size = 8 + binary.fields(zlib.decompressobj().decompress(packed[:4096], 8), f"{order}I", 4)[0]
        if size > room:
            raise ChemometricsError(
                f"It unpacks to more than the limit of {binary.MAX_UNPACKED_BYTES:,} bytes."
            )
        stream = zlib.decompressobj()
        whole = stream.decompress(packed, size + 8)
    except zlib.error:
        raise damaged("a variable cannot be unpacked") from None
    return memoryview(whole)


class _Checker:
    def __init__(self, order: str) -> None:
        self.order, self.elements_seen, self.left_out = order, 0, 0

    def elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        offset = 0
        while offset < len(data):
            self.elements_seen += 1
            if self.elements_seen > 5 * _MOST_ARRAYS:
                raise ChemometricsError(f"It has more than the limit of {_MOST_ARRAYS:,} arrays.")
            if offset + 8 > len(data):
                raise damaged("it ends within a variable")
            kind, size = struct.unpack_from(f"{self.order}II", data, offset)
            if kind >> 16:  # a small element shares eight bytes with its tag
                kind, size, start, end = kind & 0xFFFF, kind >> 16, offset + 4, offset + 8
            else:
                start, end = offset + 8, offset + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if start + size > min(end, len(data)):
                raise damaged("it ends within a variable")
            yield kind, data[start : start + size]
            offset = end

    def _element(self, kind: int, body: bytes | memoryview) -> bytes:
        return b"".join([struct.pack(f"{self.order}II", kind, len(body)), body, bytes(-len(body) % 8)])

    def array(self, kind: int, body: memoryview, depth: int) -> bytes:
        """Written anew from its checked parts, so that scipy meets just these."""
        parts = list(self.elements(body)) if kind == _MATRIX and depth < _DEEPEST else None
        if parts == []:
            return self._element(_MATRIX, b"")
        if not parts or len(parts) < 3 or (parts[0][0], len(parts[0][1])) != (_UINT32, 8):
            raise damaged("a variable has no proper head")
        (flags,) = struct.unpack_from(f"{self.order}I", parts[0][1])
        own_class = flags & 0xFF
        if (
            own_class not in (_CELL, _STRUCT, _OBJECT, _CHAR, *_NUMERIC)
            or flags & _COMPLEX
            or not (depth or parts[2][1])
        ):
            self.left_out += bool(depth or parts[2][1])
            return self._element(_MATRIX, b"")
        count = self._count(*parts[1])
        plain = {_CELL: 3, _STRUCT: 5, _OBJECT: 6}.get(own_class, 4)
        if len(parts) < plain or not self._fits(own_class, count, parts[:plain], len(parts) - plain):
            raise damaged("a variable does not hold what its size says")
        written = [self._element(*part) for part in parts[:plain]]
        if own_class in (_STRUCT, _OBJECT):  # the length of the fields' names must be a small element
            written[-2] = struct.pack(f"{self.order}I", 4 << 16 | _INT32) + parts[plain - 2][1]
        written += [self.array(*part, depth + 1) for part in parts[plain:]]
        return self._element(_MATRIX, b"".join(written))

    def _count(self, kind: int, body: memoryview) -> int:
        if kind not in (_INT32, _UINT32) or len(body) % 4 or not 8 <= len(body) <= 128:
            raise damaged("a variable has no size")
        sizes = struct.unpack(f"{self.order}{len(body) // 4}I", body)
        if math.prod(size or 1 for size in sizes) > MAX_CELLS:
            raise ChemometricsError(
                f"It states a variable of {' x '.join(map(str, sizes))}; the limit is {MAX_CELLS:,} cells."
            )
        return math.prod(sizes)

    def _fits(self, own_class: int, count: int, plain: list[tuple[int, memoryview]], arrays: int) -> bool:
        kind, body = plain[-1]
        if own_class == _CELL:
            return arrays == count
        if own_class == _CHAR:
            return not arrays and kind in _TEXT_TYPES and (len(body) >= count or count < 1000)
        if own_class in _NUMERIC:
            return not arrays and kind in _SIZES and len(body) == count * _SIZES[kind]
        length = int.from_bytes(plain[-2][1], "little" if self.order == "<" else "big")
        if len(plain[-2][1]) != 4 or not length or kind != _INT8 or len(body) % length:
            return False
        are_ended = not any(body[length - 1 :: length])
        return (
            are_ended
            and len(body) <= 2000 * length
            and arrays == count * (len(body) // length)
            and count <= max(arrays, 1)
        )
