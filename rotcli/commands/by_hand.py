"""euler --steps and --exact: the matrices as one would work them out by hand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..core import euler, matrix
from ..errors import InputError, require
from ..forms.describe import UNIT_SIGNS
from ..forms.spec import Spec, letters
from ..write.answer import Answer, Grid, Item, quantity
from ..write.output import Output

MOST_TURNS = 8


def worked(answers: Iterable[Answer], spec: Spec, steps: bool, exact: bool, output: Output) -> Iterator[Answer]:
    """Add the working to each answer. The angles are those that were typed, or else the rotation's in ``spec``."""
    if exact:
        require("sympy", "formula")
    for answer in answers:
        assert answer.rotations and answer.rotations.reading
        rotations, reading = answer.rotations, answer.rotations.reading
        if len(answer.rows) > 1 or len(spec.seq) > MOST_TURNS:
            raise InputError(f"--steps and --exact show one rotation, of up to {MOST_TURNS} turns. Give one row.")
        is_typed = bool(reading.spec.seq) and not reading.recorded
        own = reading.spec if is_typed else spec
        angles = own.restore(reading.take(0).values if is_typed else rotations.take(0).values(own))
        turns = list(zip(own.seq, angles))[:: -1 if own.extrinsic else 1]  # As they stand in the product.
        if exact:
            yield from _exact(answer, turns, own.unit, steps, output)
        else:
            yield _with_steps(answer, turns, own.unit, output.is_report)


def _title(digit: str, angle: float, unit: str) -> str:
    return f"R{letters(digit)}({angle + 0.0:.10g}{UNIT_SIGNS[unit]})"


def _with_steps(answer: Answer, turns: list[tuple[str, float]], unit: str, is_report: bool) -> Answer:
    factors = [matrix.from_quaternion(euler.to_quaternion([angle], digit, False, unit)) for digit, angle in turns]
    titles = [_title(digit, angle, unit) for digit, angle in turns]
    shown = [quantity("", title, "active", factor, width=3) for title, factor in zip(titles, factors)]
    record = [
        {"axis": letters(digit), "angle": angle, "unit": unit, "matrix": item.json}
        for (digit, angle), item in zip(turns, shown)
    ]
    if not is_report:
        return answer._replace(items=[*answer.items, Item(("steps",), record)])
    assert answer.rotations
    product = quantity(
        "", "Their product", f"R = {' '.join(titles)}", answer.rotations.values(Spec.of("matrix")), width=3
    )
    others = [item for item in answer.items if item.key != ("matrix",)]
    return answer._replace(items=[*shown, product, *others])


def _exact(answer: Answer, turns: list[tuple[str, float]], unit: str, steps: bool, output: Output) -> Iterator[Answer]:
    from ..core import symbolic
    from ..write import formula

    factors = [symbolic.exact_turn(digit, angle, unit) for digit, angle in turns]
    titles, product = [_title(digit, angle, unit) for digit, angle in turns], symbolic.exact_product(factors)
    named = [*(zip(titles, factors) if steps else ()), ("Matrix R", product), ("DCM C", product.T)]
    if output.format in ("text", "latex") and not output.get:
        output.target.write(formula.exact(product, output.format))
        return
    output.only("table", "json", *([output.format] if output.get else []))
    record = {"matrix": formula.rows(product), "dcm": formula.rows(product.T)}
    grids = [Grid(title, "exact", formula.rows(m, pretty=True)) for title, m in named]
    if steps and not output.is_report:
        answer = _with_steps(answer, turns, unit, is_report=False)
    items = [item for item in answer.items if not (output.is_report and item.width)]
    yield answer._replace(items=[*items, Item(("exact",), record)], grids=grids)
