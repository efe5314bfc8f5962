"""The flags that read a log in another convention."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core import quaternion
from ..errors import InputError, Refusal
from ..forms import grammar
from ..forms.spec import Spec
from ..notices import Notices
from ..reader.inputs import Inputs
from ..reader.operands import Operand
from .log_study import Study


def flags_for(study: Study, inputs: Inputs, operand: Operand, spec: Spec) -> list[str] | None:
    """Return flags that read the log in a spec. Each is tried on its first rows, so that the advice is true."""
    assert study.first.reading
    if spec is study.spec:
        return []
    numbers = [i + 1 for i in study.first.reading.columns]
    in_order = sorted(numbers)
    reordered = _in_column_order(spec, [numbers.index(number) for number in in_order])
    attempts: list[tuple[str, str | None]] = [(str(spec), None), (str(reordered), None)]
    if numbers:
        attempts.append((_with_stated_order(reordered), ",".join(map(str, in_order))))
    for text, columns in attempts:
        request = operand.options._replace(
            specs=grammar.parse(text), spec_is_explicit=True, columns=columns or operand.options.columns
        )
        if _reads_as(study, spec, inputs, replace(operand, options=request), may_warn=bool(columns)):
            return ["--from", text, *(["--columns", columns] if columns else [])]
    return None


def _reads_as(study: Study, spec: Spec, inputs: Inputs, operand: Operand, may_warn: bool) -> bool:
    assert study.first.reading
    notices = Notices(skip_bad=True)
    try:
        block = next(inputs.with_notices(notices).rotations(operand))
    except (InputError, Refusal):
        return False
    count = slice(min(len(block.rows), len(study.first.rows)))
    wanted = spec.read(study.first.reading.take(count).values if study.is_uniform else study.first.take(count).q)
    is_same = np.max(quaternion.angle_of(quaternion.between(wanted, block.take(count).q), "rad")) < 1e-2
    return bool(is_same) and (may_warn or not any("is used" in text for text in notices.texts()))


def _in_column_order(spec: Spec, places: list[int]) -> Spec:
    """Return the spec for the same numbers, taken in the order of their columns."""
    order = spec.order or tuple(range(1, spec.size + 1))
    changed = tuple(order[place] for place in places) or order
    return replace(spec, order=() if changed == tuple(range(1, spec.size + 1)) else changed)


def _with_stated_order(spec: Spec) -> str:
    """Only an order that is written out overrules the names of columns."""
    if spec.order:
        return str(spec)
    return f"{spec}:wxyz" if spec.form.name == "quat" else f"{spec}:order={'123456789'[: spec.size]}"
