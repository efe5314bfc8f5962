"""formula: a sequence's matrix in symbols."""

from __future__ import annotations

from ..errors import InputError
from ..forms import describe, grammar
from ..forms.spec import Spec
from ..forms.table import FORMS
from . import options
from .command import command
from .job import Job

FORMATS = ("table", "json", "numpy", "matlab", "c", "latex")
LONGEST = 8  # The terms double with each turn.


@command(
    options.SEQ,
    options.EXTRINSIC,
    options.flag("--opk", "Omega-phi-kappa, in those names; the same as --seq opk."),
    options.flag("--active", "Give the active matrix R; the same as --to matrix."),
    options.choice("--to", ("dcm", "matrix"), "Which matrix; the passive dcm by default.", section="Output"),
    options.formats(*FORMATS),
    options.JSON,
    options.TARGET,
    examples="""rotcli formula --seq 321
    rotcli formula --opk --format latex
    rotcli formula --seq 313 --active --format numpy""",
)
def formula(job: Job, seq: str | None, extrinsic: bool, opk: bool, active: bool, to: str | None) -> None:
    """The closed-form DCM or matrix of a sequence, as a table or as code. It needs the formula extra (SymPy)."""
    job.require("sympy", "formula")
    job.output.only(*FORMATS)
    job.one_of("seq", "opk")
    job.one_of("active", "to")
    from ..core.symbolic import euler_matrix
    from ..write.formula import render

    if opk or (seq or "").lower() == "opk":
        if extrinsic:
            raise InputError("Omega-phi-kappa is intrinsic. For fixed axes use --seq 123 --extrinsic.")
        spec = Spec.of("opk")
    else:
        digits = grammar.sequence("321" if seq is None else seq)
        if len(digits) > LONGEST:
            raise InputError(f"formula takes up to {LONGEST} axes. Split the sequence, and multiply the matrices.")
        spec = Spec.of(
            "euler", seq=digits, extrinsic=extrinsic, names=tuple(f"theta{i + 1}" for i in range(len(digits)))
        )
    form = FORMS["matrix" if active else to or "dcm"]
    r = euler_matrix(spec.labels, spec.seq or spec.gimbals, extrinsic)
    about = (
        f"{describe.title(spec)} ({describe.meaning(spec)}): R = {describe.product(spec)}",
        form.title,
        form.meaning,
    )
    target = job.output.target
    target.write(
        render(r if form.name == "matrix" else r.T, form.name, spec.labels, about, job.output.format, target.terminal)
    )
