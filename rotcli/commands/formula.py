"""formula: a sequence's matrix in symbols."""

from __future__ import annotations

from ..errors import InputError, require
from ..forms import describe, grammar
from ..forms.spec import Spec
from ..forms.table import FORMS
from ..write.output import Output
from . import options
from .declare import Option, command

FORMATS = ("table", "json", "numpy", "matlab", "c", "latex")
LONGEST = 8  # The terms double with each turn.
OPK = Option("--opk", "Omega-phi-kappa, in those names; the same as --seq opk.")


@command(
    options.SEQ,
    options.EXTRINSIC,
    OPK,
    Option("--active", "Give the active matrix R; the same as --to matrix."),
    options.choice("--to", ("dcm", "matrix"), "Which matrix; the passive dcm by default.", section="Output"),
    Option("--rates", "Give the matrix from ω in body axes to the rates of the angles."),
    options.formats(*FORMATS),
    options.JSON,
    options.TARGET,
    exclusive=(options.SEQ, OPK),
    examples="""rotcli formula --seq 321
    rotcli formula --opk --format latex
    rotcli formula --seq 313 --active --format numpy""",
)
def formula(
    output: Output, seq: str | None, extrinsic: bool, opk: bool, active: bool, to: str | None, rates: bool
) -> None:
    """The closed-form DCM or matrix of a sequence, as a table or as code. It needs the formula extra (SymPy)."""
    require("sympy", "formula")
    output.only(*FORMATS)
    if active and to:
        raise InputError("--active and --to do not go together. Choose one.")
    from ..core.symbolic import euler_matrix, euler_rate_matrix
    from ..write.code import guarded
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
    name, shown = form.name, r if form.name == "matrix" else r.T
    if rates:
        if active or to or not spec.gimbals:
            raise InputError("--rates takes a sequence of three axes, such as 321 or 313, and no --active or --to.")
        name, shown = "jacobian", euler_rate_matrix(spec.labels, spec.gimbals, extrinsic)
        about = (about[0], "Rate matrix J", "the rates of the angles are J ω, with ω in body axes")
    text = render(shown, name, spec.labels, about, output.format, output.target.terminal)
    output.target.write("".join(guarded([text], output.guard)))
