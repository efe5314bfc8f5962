"""Common files that rotcli does not read: what each is, and what to export instead."""

from __future__ import annotations

import re

from ...errors import InputError, Place
from .base import Start

GLTF, CSV = "Export it as glTF", "Save the table as CSV"
UNPACK = "Unpack it first; only gzip is read as it is"
PASTE = "Copy the numbers into a text file, or pipe them in"
NO_CAMERA = "Only a DJI photo in JPEG, TIFF or DNG holds an attitude that rotcli reads"
ZIP = rb"PK\x03\x04.{26}"  # A member's name follows.
# How each starts, what it is, and the advice. The first that matches counts.
KINDS = (
    (rb"Kaydara FBX Binary|; FBX \d", "an FBX scene", f"{GLTF}, or its motion as BVH"),
    (rb"PXR-USDC|#usda \d|" + ZIP + rb"[ -~]{1,200}?\.usd", "a USD scene", GLTF),
    (rb"BLENDER(?:[-_][vV]|\d\d)", "a Blender file", GLTF),
    (rb"DAF/CK", "a binary SPICE CK", "Sample it with pxform (SpiceyPy or WebGeocalc), and save the matrices as CSV"),
    (rb"DAF/|DAS/|NAIF/DAF|DAFETF NAIF", "a SPICE kernel that is not text", "Only text frame kernels (.tf) are read"),
    (
        rb"\x02\x50.{513}[TUV]",
        "a C3D capture",
        "Export its rigid bodies from QTM as 6D TSV, or from Motive as CSV",
    ),
    (rb"%PDF-", "a PDF", PASTE),
    (rb"(?=PK).*?" + ZIP + rb"(?:word|ppt)/", "a Word or PowerPoint document", PASTE),
    (rb"\xd0\xcf\x11\xe0", "an Office document with a password or without a workbook", f"{CSV} or as .xlsx"),
    (
        rb"\x80[\x02-\x05]|" + ZIP + rb"[ -~]{1,200}?\.pkl",
        "a Python pickle",
        "Loading one can run code. Save its arrays with numpy.savez",
    ),
    (rb"\x89PNG|GIF8[79]a|RIFF.{4}WEBP|BM.{4}\0{4}|.{4}ftyp(?:hei|avif|mif1)", "an image", NO_CAMERA),
    (rb".{4}ftyp|RIFF.{4}AVI|\x1aE\xdf\xa3", "a video", "Export its telemetry as CSV"),
    (rb"SQLite format 3\0", "an SQLite database that is not a ROS 2 bag", CSV),
    (rb"CDF[\x01\x02\x05]", "a classic NetCDF file", "Save it as NetCDF-4, which is HDF5, or as CSV"),
    (rb"\x0e\x03\x13\x01", "an HDF4 file", "Convert it to HDF5, or save the table as CSV"),
    (rb"TDSm", "a LabVIEW TDMS file", CSV),
    (rb"MDF {5}", "an ASAM MDF file", CSV),
    (rb"\x28\xb5\x2f\xfd", "a zstd archive", UNPACK),
    (rb"\xfd7zXZ\0", "an xz archive", UNPACK),
    (rb"BZh[1-9]1AY&SY", "a bzip2 archive", UNPACK),
    (rb"\x04\x22\x4d\x18", "an LZ4 archive", UNPACK),
    (rb"PK\x03\x04|7z\xbc\xaf|Rar!\x1a|.{257}ustar", "an archive of files", "Unpack it, and name the file to read"),
)


def refuse(start: Start) -> None:
    """Raise an error if this is the start of one of them."""
    for pattern, what, advice in KINDS:
        if re.match(pattern, start.data, re.DOTALL):
            raise InputError(f"it is {what}, which rotcli does not read. {advice}.", Place(start.name))
