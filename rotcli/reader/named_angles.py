"""Angles that are typed by name, as in yaw=30. Those that are not named are 0."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..core.angles import SPELLINGS
from ..forms.spec import Spec
from .interpret.vocabulary import SYNONYMS
from .words import is_number

FAMILIES = (("yaw", "pitch", "roll"), ("psi", "theta", "phi"), ("omega", "phi", "kappa"))


def completed(text: str, specs: Sequence[Spec]) -> str:
    """Return a text with the rest of three angles, if it holds nothing but one or two of them."""
    words = re.split(r"[\s,=:]+", text.strip())
    words = [word for word in words if word.lower() not in SPELLINGS]
    names = {SYNONYMS.get(name.lower(), name.lower()) for name in words[::2]}
    if len(words) not in (2, 4) or not all(map(is_number, words[1::2])):
        return text
    is_turn = "=" not in text and not names.isdisjoint("xyz")  # As z:90 is, whatever a preset calls its angles.
    own = [spec.labels for spec in specs if spec.gimbals and not is_turn]
    for labels in (*own, *FAMILIES):
        missing = [label for label in labels if label.lower() not in names]
        if len(missing) == 3 - len(words) // 2:
            return " ".join([*(f"{label}=0" for label in missing), text])
    return text
