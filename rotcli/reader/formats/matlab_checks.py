"""The structure of a .mat file of versions 5 to 7. SciPy trusts it, and a damaged one can crash the process."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator
from math import prod

from .. import limits
from . import arrays
from .base import File

HEADER, TAG = 128, 8  # Bytes. A tag gives an element's type and size.
PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # Numbers and text.
MATRIX, COMPRESSED = 14, 15
CELL, STRUCT, OBJECT, SPARSE, FUNCTION, OPAQUE = 1, 2, 3, 5, 16, 17  # Classes of matrix. The rest hold plain values.
IS_COMPLEX = 0x800


def check(file: File, order: str) -> None:
    """Raise an error if the file is cut short, damaged, or too large once unpacked."""
    with file.mapped() as data:
        offset, room = HEADER, arrays.LARGEST_WHOLE
        while offset < len(data):
            kind, size = struct.unpack(f"{order}II", data[offset : offset + TAG].ljust(TAG, b"\0"))
            end = offset + TAG + size
            if end > len(data):
                raise file.error(f"it is cut short, in the variable at byte {offset:,}.")
            variable = _unpacked(data[offset + TAG : end], room + 1) if kind == COMPRESSED else data[offset:end]
            room -= len(variable)
            if room < 0:
                limit = f"{arrays.LARGEST_WHOLE // limits.MEGABYTE} MB"
                raise file.error(
                    f"it is read whole, and unpacks to more than the limit of {limit}. Save it with -v7.3."
                )
            if not _is_sound(memoryview(variable), order):
                raise file.error(f"it is damaged, in the variable at byte {offset:,}.")
            offset = end


def _unpacked(data: bytes, most: int) -> bytes:
    try:
        return zlib.decompressobj().decompress(data, most)
    except zlib.error:
        return b""


def _is_sound(variable: memoryview, order: str) -> bool:
    try:
        ((kind, body),) = _elements(variable, order)
        return kind == MATRIX and _is_sound_matrix(body, order)
    except (ValueError, IndexError, struct.error):
        return False


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    offset = 0
    while offset < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, offset)
        if kind >> 16:  # Up to four bytes share the tag with their type and size.
            kind, size, start, offset = kind & 0xFFFF, kind >> 16, offset + 4, offset + TAG
        else:
            start, offset = offset + TAG, offset + TAG + size + -size % TAG
        if start + size > min(offset, len(data)) or (kind != MATRIX and kind not in PLAIN_TYPES):
            raise ValueError
        yield kind, data[start : start + size]


def _is_sound_matrix(data: memoryview, order: str) -> bool:
    """A matrix has flags, a shape and a name. Then come as many values or inner matrices as those call for."""
    elements = list(_elements(data, order))
    plain, inner = ([body for kind, body in elements if (kind == MATRIX) == wanted] for wanted in (False, True))
    if not elements:
        return True
    (flags,) = struct.unpack_from(f"{order}I", plain[0])
    kind = flags & 0xFF
    if kind != OPAQUE and len(plain[1]) < 4:  # It has no shape.
        return False
    if kind in (CELL, STRUCT, OBJECT):
        count = prod(struct.unpack(f"{order}{len(plain[1]) // 4}I", plain[1]))
        fields = 1 if kind == CELL else len(plain[-1]) // max(1, *struct.unpack(f"{order}I", plain[-2]))
        is_complete = len(inner) == count * fields and count <= len(data)
    elif kind in (FUNCTION, OPAQUE):
        is_complete = len(inner) == 1
    else:
        is_complete = not inner and len(plain) == (6 if kind == SPARSE else 4) + bool(flags & IS_COMPLEX)
    return is_complete and all(_is_sound_matrix(body, order) for body in inner)
