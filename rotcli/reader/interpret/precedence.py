"""The one rule for every kind of input: of all who state a fact, the strongest prevails.

The order of strength is that of forms.facts.Authority.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...errors import InputError
from ...forms import grammar
from ...forms.defaults import Defaults
from ...forms.facts import Authority, Fact
from ...forms.spec import Spec, letters

OPTIONS = {"order": "order", "sequence": "seq", "axes": "extrinsic", "sense": "inverse", "unit": "unit"}
ROLL_PITCH_YAW = ("321", False)


@dataclass(eq=False, repr=False)
class Settled:
    spec: Spec
    facts: dict[str, Fact]
    warnings: list[str] = field(default_factory=list)
    objection: str = ""


def settle(base: Spec, defaults: Defaults, said: Sequence[Fact] = (), roll_pitch_yaw: bool = False) -> Settled:
    """Return a spec with the flags applied, and then whatever the input has said."""
    flagged = defaults.applied(base)
    settled = Settled(flagged, users_facts(base, flagged))
    strongest = {fact.name: fact for fact in sorted(said, key=lambda fact: fact.authority)}
    heard = {name: fact for name, fact in strongest.items() if name in settled.facts and name not in ("form", "sense")}
    if flagged.seq and not _sequence_is_clear(settled, heard, roll_pitch_yaw):
        heard = {name: fact for name, fact in heard.items() if name not in ("sequence", "axes")}
    for name, fact in heard.items():
        _overrule(settled, base, fact._replace(value=grammar.sequence(fact.value)) if name == "sequence" else fact)
    return settled


def users_facts(base: Spec, flagged: Spec) -> dict[str, Fact]:
    """Return the facts as the user gave them, or else as they are by default."""
    facts = {"form": Fact("form", base.form.name, Authority.SPEC, f"the spec {base}" if base.tool else "the user")}
    for name, value in _values(flagged).items():
        option = OPTIONS.get(name, "order")
        if option in base.stated or (base.tool and name != "unit"):
            facts[name] = Fact(name, value, Authority.SPEC, f"the spec {base.in_full if name == 'unit' else base}")
        elif option in flagged.stated:
            facts[name] = Fact(name, value, Authority.FLAG, f"--{value if name == 'unit' else option}")
        else:
            facts[name] = Fact(name, value, Authority.DEFAULT, f"{base.tool or 'the form'}'s default")
    return facts


def _values(spec: Spec) -> dict[str, str]:
    found = {}
    if spec.form.square:
        found["layout"] = "by columns" if spec.order else "by rows"
    elif spec.dim == 3:
        found["order"] = " ".join(spec.labels[:9])
    if spec.seq:
        found |= {"sequence": spec.seq, "axes": "extrinsic" if spec.extrinsic else "intrinsic"}
    found["sense"] = "inverse" if spec.inverse or spec.form.name == "dcm" else "direct"
    if spec.form.name == "dcm" and spec.inverse:
        found["sense"] = "direct"
    return found | ({"unit": spec.unit} if spec.unit else {})


def _overrule(settled: Settled, base: Spec, fact: Fact) -> None:
    """Let the input prevail. Order and layout leave the spec alone, since they only say where each value is."""
    users, spec = settled.facts[fact.name], settled.spec
    option = OPTIONS.get(fact.name, "order")
    is_written = option in base.stated and not (base.tool and option == "order")
    if is_written and fact.value != users.value:
        settled.warnings.append(
            f"{users.source} has the {fact.name} {users.value}, but {fact.source} gives {fact.value}, which is used."
        )
    settled.facts[fact.name] = fact
    if fact.name == "unit":
        settled.spec = spec.in_unit(fact.value.partition("/")[0])
    elif fact.name == "axes":
        settled.spec = spec.but(extrinsic=fact.value == "extrinsic")
    elif fact.name == "sequence":
        try:
            settled.spec = grammar.with_sequence(spec, fact.value)
        except InputError as error:
            settled.objection = f"{fact.source} does not fit: {error}"


def turns(seq: str, extrinsic: bool) -> tuple[str, bool]:
    """Return a sequence as the intrinsic one that makes the same turns."""
    return (seq[::-1] if extrinsic else seq), False


def _sequence_is_clear(settled: Settled, heard: dict[str, Fact], roll_pitch_yaw: bool) -> bool:
    """Tell whether the input's word on the sequence can be followed. Tools mean different things by "XYZ"."""
    spec, sequence, axes = settled.spec, heard.get("sequence"), heard.get("axes")
    if sequence is None:
        if axes and axes.value != settled.facts["axes"].value:
            _doubt(settled, f"{axes.source} says {axes.value}, and names no sequence.", spec.seq, roll_pitch_yaw)
        return False
    digits = grammar.sequence(sequence.value)
    if spec.preset and not spec.preset.sequences:
        said = {turns(digits, extrinsic) for extrinsic in ([axes.value == "extrinsic"] if axes else [False, True])}
        if turns(spec.seq, spec.extrinsic) not in said:
            settled.objection = f"{sequence.source} names a sequence that {spec.tool} does not have. Use --from euler."
        return False
    if spec.preset or axes:
        return True
    if digits == spec.seq and (roll_pitch_yaw or settled.facts["sequence"].authority > Authority.DEFAULT):
        return False  # The user or the names have said the same.
    means_the_usual = roll_pitch_yaw and digits == "123"  # Roll first, about the fixed axes.
    if sequence.value.isdigit() and not means_the_usual:
        return True
    problem = f"{sequence.source} names the axis order {letters(digits).upper()}, which tools read in different ways."
    _doubt(settled, problem, digits, means_the_usual)
    return False


def _doubt(settled: Settled, problem: str, seq: str, goes_on: bool) -> None:
    if goes_on:
        settled.warnings.append(f"{problem} It is read as {settled.spec}.")
    else:
        named = letters(seq)
        settled.objection = (
            f"{problem} Say which: --seq {named} for the moved axes, or --seq {named} --extrinsic for the fixed ones. "
            f"As a spec that is euler:{named} or euler:{named}:extrinsic."
        )
