"""Poses as items: the translation, and each form's numbers in the layout of a whole pose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..core import pose
from ..core.vector import Vector
from ..errors import InputError, quoted
from ..forms import describe, poses
from ..forms.rotations import Rotations, Rows, Translation
from ..forms.spec import Spec, position_slots
from ..notices import Notices
from ..notices.results import Result
from ..reader.options import Timing
from .answer import Item, Naming, TextColumns, quantity

if TYPE_CHECKING:
    from ..reader.clock import Clock


def translation_item(translation: Translation) -> Item:
    vector, unit = translation
    json = {"vector": list(vector), "unit": unit or None}
    return quantity(
        "translation", "Translation t", "the body's origin, in reference axes", vector, unit=unit, json=json
    )


def one_for_each_tool(forms: Sequence[Item]) -> list[Item]:
    """A tool writes its poses in one way, so of a preset with layouts only the first part is kept."""
    kept: dict[object, Item] = {}
    for item in forms:
        assert item.spec
        kept.setdefault(item.spec.tool if item.spec.preset and item.spec.preset.layouts else item.spec, item)
    return list(kept.values())


def whole_pose(form: Item, rotations: Rotations, notices: Notices) -> Item:
    """Return a form with the translation among its numbers, as its tool writes them."""
    spec = form.spec
    assert spec
    t, unit = _written_translation(spec, rotations, notices)
    own = iter(zip(form.values, spec.labels, spec.units))
    position = dict(zip(position_slots(spec.pose_layout), t))
    cells = []
    for slot in spec.pose_layout:
        if slot == "*":
            cells.append(next(own))
        elif slot in position:
            cells.append((position[slot], slot, unit))
        elif slot.isdigit():
            cells.append((float(slot), "", ""))
    values, labels, units = zip(*cells)
    whole = spec.but(pose=True, length=unit if unit in ("m", "cm", "mm") else "")
    width = 4 if len(cells) == 16 and not spec.order else 0
    naming = Naming(labels, [""] * 16 if width else units, (), whole.in_full)
    meaning = _meaning(spec) + (f", in {unit}" if width and unit else "")  # A matrix's entries show no units.
    return Item(spec.key, None, f"{describe.title(spec)}, as a pose", meaning, values, naming, width)


def _meaning(spec: Spec) -> str:
    return "p_body = M p_ref + T" if spec.holds_inverse_pose else "p_ref = R p_body + t"


def _written_translation(spec: Spec, rotations: Rotations, notices: Notices) -> tuple[Vector, str]:
    """Return t, or T = −Rᵀt for a spec that holds the inverse. Numbers that are only carried keep every digit."""
    reading, t = rotations.reading, rotations.translation
    assert t
    if spec.holds_inverse_pose and reading and reading.translation and reading.has_inverse_translation:
        t = reading.translation
    elif spec.holds_inverse_pose:
        t = t._replace(vector=pose.inverse(pose.Pose(rotations.q, t.vector)).t)
    return poses.in_unit(t, spec.length_unit, rotations.rows.name, notices)


class Framer:
    """Gives the text around a pose in a tool's own file: TUM's time, and COLMAP's id, camera and name."""

    def __init__(self, notices: Notices) -> None:
        self.notices, self.count = notices, 0
        self.clock: Clock | None = None

    def frame(self, spec: Spec, rows: Rows) -> TextColumns:
        numbers = [str(i) for i in range(self.count + 1, self.count + len(rows) + 1)]
        self.count += len(rows)
        if spec.tool == "tum":
            return TextColumns([self._times(rows) or numbers], [])
        if spec.tool == "colmap" and spec.part == "quat":
            names = rows.data.get("NAME") or rows.data.get("name") or self._times(rows, is_needed=False) or numbers
            after = [rows.data.get("CAMERA_ID") or ["1"] * len(rows), [" ".join(name.split()) + "\n" for name in names]]
            return TextColumns([rows.data.get("IMAGE_ID") or numbers], after)  # The empty line is that of its points.
        return TextColumns([], [])

    def _times(self, rows: Rows, is_needed: bool = True) -> list[str] | None:
        from ..reader.clock import Clock, time_column

        if time_column(rows) is None:
            if is_needed:
                self.notices.warn(Result.ROWS_NUMBERED(name=rows.name or "The input"))
            return None
        self.clock = self.clock or Clock(rows, Timing(), self.notices, "")
        texts = self.clock.in_seconds(rows)
        if None in texts:
            row = texts.index(None)
            raise InputError(f"cannot parse the timestamp {quoted(self.clock.texts(rows)[row])}.", rows.place(row))
        return [text or "" for text in texts]
