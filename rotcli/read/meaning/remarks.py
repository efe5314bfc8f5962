"""What the words around bare numbers say of their order, unit and convention. None of it is passed over."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from ...forms.spec import Spec, letters
from .names import Name, numbered, split

ORDERS = {
    "rpy": ("roll", "pitch", "yaw"),
    "ypr": ("yaw", "pitch", "roll"),
    "opk": ("omega", "phi", "kappa"),
    "xyzw": tuple("xyzw"),
    "wxyz": tuple("wxyz"),
}
SCALAR_LAST = ("from_quat", "as_quat", "coeffs")  # SciPy's and Eigen's, whose other calls put it first.


def order(words: Sequence[str], size: int) -> tuple[str, ...] | None:
    """Return the names that some words give to the values, as in "xyzw", "scalar last" or "roll, pitch, yaw"."""
    text = " ".join(part for word in words for part in split(word) if part != "q")
    parts = text.replace("scalar last", "xyzw").replace("scalar first", "wxyz").split()
    for i in reversed(range(len(parts))):
        for known in ORDERS.values():
            spelt = tuple(parts[i : i + size])
            if len(known) == size and (ORDERS.get(parts[i]) == known or sorted(spelt) == sorted(known)):
                return ORDERS.get(parts[i], spelt)
    return None


def unit(words: Sequence[str]) -> str | None:
    units = {name.unit for name in map(Name.of, words) if not name.rate} & {"deg", "rad"}
    return units.pop() if len(units) == 1 else None


def spelt_out(names: Sequence[Name]) -> list[Name]:
    """Return the names with those such as rpy[0] and xyzw_3 changed to roll and w."""
    found = list(names)
    for group, _ in numbered(names):
        for column, word in zip(group.columns, order(group.stem, len(group.columns)) or ()):
            found[column] = names[column]._replace(words=(*(x for x in group.stem if x not in ORDERS), word))
    return found


def check(spec: Spec, words: Sequence[str]) -> None:
    """Refuse text that names a convention which the user has not, since tools mean different things by one name."""
    for word in words if spec.form.name == "quat" and "order" not in spec.stated else ():
        if word.endswith(SCALAR_LAST) and not order(words, 4):
            raise InputError(f"{word} usually has the scalar last. Say which with --order, or --from quat:xyzw.")
    for word in words if spec.seq else ():
        named = word.strip("'").lower()
        if re.fullmatch("[xyz]{3}", named) and "rpy" not in words:
            settled = spec.tool or "seq" in spec.stated
            if not settled or named != letters(spec.seq):
                raise InputError(
                    f"The text names the axis order {named.upper()}, which tools read in different ways. "
                    f"Say which with --seq and --extrinsic, or with a preset such as --from blender:{named}."
                )
        if named in ("intrinsic", "extrinsic") and (named == "extrinsic") != spec.extrinsic:
            raise InputError(f"The text says {named}, and the angles would be read otherwise. See --extrinsic.")
