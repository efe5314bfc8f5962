"""compose, invert and chain."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate
from operator import matmul

from ..analysis.pairing import rotations_in_step
from ..core import angles, pivot, pose, quaternion, vector
from ..core.quaternion import Quaternion
from ..errors import InputError, plural
from ..forms import poses
from ..forms.rotations import Rotations, Rows
from ..forms.spec import Spec
from ..reader import operands
from ..reader.inputs import Inputs
from ..reader.operands import is_missing_file
from ..reader.options import Aspect
from ..reader.words import is_file
from ..write.answer import Answer, Item, quantity
from ..write.output import Output
from ..write.presenter import Presenter
from . import options
from .declare import Arguments, Option, command

OPERANDS = """An operand is SPEC:VALUES (euler:30,0,0, quat:xyzw:0,0,0,1, kuka:30,20,10), a single turn (z:90), a
product ('Rz(30) Rx(20)^-1'), a file, or - for stdin. Logs are taken row by row."""


@command(
    Arguments("A [B]...", are_operands=True),
    options.EXTRINSIC,
    Option("--pivots", "Compose by linking pivot pairs, and show each link."),
    Option("--small", "Add the small-angle sum, and how far it is from the exact result."),
    options.DIM,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    text=f"A, then B about the moved axes: R_A R_B. With --extrinsic, about the fixed axes: R_B R_A.\n\n{OPERANDS} "
    "With one operand, stdin comes first.",
    adds=("links", "small_angle"),
    examples="""rotcli compose z:90 x:90
    rotcli compose z:90 x:90 --pivots
    rotcli euler 30 -40 50 | rotcli compose z:10 --extrinsic""",
)
def compose(
    inputs: Inputs, presenter: Presenter, unit: str, words: tuple[str, ...], extrinsic: bool, pivots: bool, small: bool
) -> Iterator[Answer]:
    if not words:
        raise InputError("Give the rotations to compose, as in: rotcli compose z:90 x:90")
    inputs.allow_different(Aspect.REFERENCE_FRAME)  # Each turn starts from the frame of the last.
    piped = inputs.path is not None or (len(words) == 1 and not inputs.stands_alone(words[0]))
    given = [inputs.operand(None, "compose z:90 x:90")] if piped else []
    given += map(inputs.parse, words)
    order = slice(None, None, -1 if extrinsic else 1)
    for blocks, rows in rotations_in_step(inputs, given):
        names = [f"R{i}" for i in range(1, len(blocks) + 1)]
        heading = f"R = {' '.join(names[order])}: each turn about the {'fixed' if extrinsic else 'moved'} axes\n"
        heading += ", ".join(f"{name} is {block.rows.name}" for name, block in zip(names, blocks))
        if blocks[0].matrix is not None and not pivots and not small:
            yield presenter.answer(
                Rotations.from_matrix(reduce(matmul, [b.matrix for b in blocks[order]]), rows), heading
            )
            continue
        factors, given_poses = [block.q for block in blocks[order]], poses.of(blocks, inputs.notices)
        product = reduce(pose.compose, given_poses.each[order])
        q, results = _linked(factors, names[order]) if pivots else (product.q, [])
        results += [_small_sum(factors, q, unit)] if small else []
        yield presenter.answer(given_poses.result(product._replace(q=q), rows), heading, *results)


def _linked(factors: list[Quaternion], names: list[str]) -> tuple[Quaternion, list[Item]]:
    spec, links, items = Spec.of("pivot"), [], []
    q = factors[0]
    for i, (factor, so_far) in enumerate(zip(factors[1:], accumulate(names, "{} {}".format)), 1):
        first, second = pivot.link(q, factor)
        pairs = {"first": (*first[0], *first[1]), "second": (*second[0], *second[1]), "result": (*first[0], *second[1])}
        q = spec.read(pairs["result"])
        links.append({**{name: spec.json(pair) for name, pair in pairs.items()}, "shared": list(first[1])})
        meanings = (
            f"{so_far}, clocked to end on the shared pivot",
            f"{names[i]}, clocked to start on it",
            "their product",
        )
        for (name, pair), meaning in zip(pairs.items(), meanings):
            items.append(quantity("", f"Link {i} {name}", meaning, pair, spec.labels))
    return q, [*items, Item(("links",), links)]


def _small_sum(factors: list[Quaternion], exact: Quaternion, unit: str) -> Item:
    total = vector.add(*(quaternion.to_rotvec(q, unit) for q in factors))
    error = quaternion.angle_of(quaternion.between(exact, quaternion.from_rotvec(total, unit)), unit)
    meaning = "the sum of the rotation vectors, and its angle from the exact result"
    json = {"vector": list(total), "error": error, "unit": unit}
    return quantity("small_angle", "Small-angle", meaning, (*total, error), (*"xyz", "error"), unit, json)


@command(
    Arguments("[A]", are_operands=True),
    options.DIM,
    options.FILE,
    *options.POSES_IN,
    *options.ROTATIONS_OUT,
    text=f"The inverse rotation, Rᵀ; with --pose, the translation is −Rᵀt.\n\n{OPERANDS}",
    examples="rotcli invert euler:30,-40,50\nrotcli euler 30 -40 50 | rotcli invert --to quat",
)
def invert(inputs: Inputs, presenter: Presenter, words: tuple[str, ...]) -> Iterator[Answer]:
    for a in inputs.poses(inputs.single(words, "invert euler:30,-40,50")):
        if a.translation:
            given = poses.of([a], inputs.notices)
            inverse = given.result(pose.inverse(given.each[0]), a.rows)
        elif a.matrix is None:
            inverse = Rotations.computed(quaternion.conjugate(a.q), a.rows)
        else:
            inverse = Rotations.from_matrix(a.matrix.T, a.rows)
        yield presenter.answer(inverse, f"The inverse of {a.rows.name}")


@command(
    Arguments("[STEP]..."),
    options.DIM,
    Option("--trace", "Show the basis after every step."),
    options.file("Read the steps from a file."),
    *options.UNITS,
    options.STRICT,
    *options.ROTATIONS_OUT,
    adds=("angle",),
    examples="rotcli chain z:30 x:20\nrotcli chain --dim 4 1,2:30 3,4:45\nrotcli chain --dim 2 1,2:30 1,2:15 --trace",
)
def chain(
    inputs: Inputs,
    presenter: Presenter,
    output: Output,
    unit: str,
    words: tuple[str, ...],
    dim: int | None,
    trace: bool,
) -> Iterator[Answer]:
    """Step-by-step turns of the body's own axes, in 2 to 1,000 dimensions.

    A step a,b:ANGLE turns body axis a towards body axis b. z, x and y are the planes 1,2 and 2,3 and 3,1. The rows of
    the DCM are the body axes. In a file, steps are separated by spaces or lines, and # starts a comment.
    """
    import numpy as np

    from ..core import ndim

    axes = np.eye(dim or 3)

    def answer(heading: str, rows: Rows) -> Answer:
        rotations = Rotations.from_matrix(ndim.nearest_rotation(axes.T.copy()), rows)  # Rounding must not build up.
        results = []
        if len(axes) == 2:
            turn = angles.direction(float(axes[0, 1]), float(axes[0, 0]), unit)
            json = {"angle": turn, "unit": unit}
            results = [quantity("angle", "Angle", "from axis 1 towards axis 2", [turn], [""], unit, json)]
        specs = [Spec.of("dcm"), Spec.of("matrix")] if trace and output.is_report else None
        return presenter.answer(rotations, heading, *results, specs=specs)

    count = 0
    for count, step in enumerate(_steps(inputs, words, len(axes), unit), 1):
        ndim.turn_in_plane(axes, step.alpha, step.beta, step.angle, step.unit)
        if trace:
            rows = Rows(data={} if output.is_report else {"step": [str(count)], "turn": [step.text]})
            yield answer(f"After step {count}, {step.text}: the rows of C are the body axes", rows)._replace(page=True)
    if not count:
        raise InputError("There are no steps. Give them as in: rotcli chain z:30 x:20")
    if not trace:
        yield answer(f"{plural(count, 'step')} about the body's own axes, in {len(axes)}-D", Rows())


def _steps(inputs: Inputs, words: tuple[str, ...], dim: int, unit: str) -> Iterator[operands.Step]:
    if words and inputs.path is not None:
        raise InputError("Give the steps either as arguments or with -i, not both.")
    for word in words or [None]:
        if word is None or is_file(word) or is_missing_file(word):
            source = inputs.source(inputs.operand(word, "chain z:30 x:20").path)
            yield from operands.steps(source, dim, unit)
        else:
            operands.warn_of_reciprocal(word, inputs.notices)
            yield operands.step(word, dim, unit)
