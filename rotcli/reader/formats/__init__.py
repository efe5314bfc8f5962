"""Files that state their own conventions, one module to a format.

Each module has a FORMAT. It is imported only if one of its marks is in the start of a file, and then its own
``recognises`` decides.
"""

from __future__ import annotations

import os
import re
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .base import Format, Start

# Binary formats, by how their bytes begin.
MAGIC = {
    "ulog": (b"ULog",),
    "ardupilot_bin": (b"\xa3\x95",),
    "mavlink": (b"\x00\x03", b"\x00\x04", b"\x00\x05", b"\x00\x06", b"\x00\x07", b"\x00\x00"),
    "rosbag": (b"#ROSBAG", b"\x89MCAP", b"SQLite format 3"),
    "dji_photo": (b"\xff\xd8", b"II*\x00", b"MM\x00*"),
    "gltf": (b"glTF",),
    "npy": (b"\x93NUMPY",),
    "npz": (b"PK\x03\x04",),
    "excel": (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
    "arrow": (b"PAR1", b"ARROW1", b"FEA1"),
}
# Text formats, by words that they hold near their start.
MARKS = {
    "ccsds_aem": ("CCSDS_AEM_VERS", "<aem"),
    "ccsds_apm": ("CCSDS_APM_VERS", "<apm"),
    "stk": ("stk.v.", "STK.v.", "STK.V."),
    "spice": ("KPL/FK", "\\begindata"),
    "ardupilot_log": ("FMT,",),
    "nmea": ("$PSXN,", "$PASHR,", "$VN", "GGA,", "RMC,"),
    "urdf": ("<robot",),
    "sdf": ("<sdf",),
    "mjcf": ("<mujoco",),
    "g2o": ("_SE3:QUAT",),
    "nerfstudio": ('"transform_matrix',),
    "opensfm": ('"shots"', '"projection_type"'),
    "kapture": ("kapture format",),
    "metashape": ("<chunk",),
    "pix4d": ("imageWidth",),
    "colmap_images": ("IMAGE_ID", "image_id,"),
    "colmap_frames": ("FRAME_ID,",),
    "colmap_rigs": ("NUM_SENSORS",),
    "dji_exiftool": ("GimbalYawDegree", "Gimbal Yaw Degree", "FlightYawDegree", "Flight Yaw Degree"),
    "gltf": ('"asset"', '"accessors"', '"nodes"'),
    "godot": ("[gd_scene", "[gd_resource"),
    "bvh": ("HIERARCHY",),
    "motive": ("Format Version",),
    "qualisys": ("NO_OF_FRAMES",),
    "opensim": ("endheader",),
    "edax_ang": ("MaterialName", "# GRID"),
    "oxford_ctf": ("Channel Text File",),
    "relion": ("_rln",),
}
# Formats with no magic number at their start. Each is tried on any binary file.
WITHOUT_MAGIC = ("matlab", "matlab_hdf5", "hdf5", "colmap_images", "colmap_frames", "colmap_rigs")
# Formats that may be a folder, by a file in it.
FOLDERS = {"metadata.yaml": "rosbag", "images.bin": "colmap_images", "images.txt": "colmap_images"}
UNSUPPORTED = "unsupported"  # The last suspect, which says what a file is that rotcli does not read.
UNSUPPORTED_TEXT = ("%PDF-", "#usda", "; FBX", "DAFETF")


def named(module: str) -> Format:
    format: Format = import_module(f".{module}", __name__).FORMAT
    return format


def every() -> list[Format]:
    return [named(module) for module in MARKS | MAGIC | dict.fromkeys(WITHOUT_MAGIC)]


def suspects(data: bytes, text: str) -> list[str]:
    """Return the modules that a file's start points to."""
    modules = [module for module, starts in MAGIC.items() if data.startswith(starts)]
    modules += [module for module, marks in MARKS.items() if any(mark in text for mark in marks)]
    if re.search("[\x00-\x08]", text[:1024] or data[:1024].decode("latin-1")):  # It is binary.
        return [*modules, *WITHOUT_MAGIC, UNSUPPORTED]
    return [*modules, UNSUPPORTED] if text.startswith(UNSUPPORTED_TEXT) else modules


def of(modules: list[str], start: Start) -> Format | None:
    """Return the first of the suspects that recognises a file."""
    for module in modules:
        if module == UNSUPPORTED:
            from .unsupported import refuse

            refuse(start)
        elif named(module).recognises(start):
            return named(module)
    return None


def of_folder(path: str) -> Format | None:
    return next((named(module) for file, module in FOLDERS.items() if os.path.isfile(os.path.join(path, file))), None)
