"""Rotations as answers, in the forms that the user asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..core.vector import Vector
from ..errors import Notices, listing
from ..forms import grammar
from ..forms.defaults import Defaults
from ..forms.rotations import Rotations
from ..forms.spec import Spec
from ..forms.table import ANY_DIMENSION, USUAL
from .answer import Answer, Item, Remark, form_item

BRIEF = (("quat",), ("euler",))  # The forms that a log shows at a terminal.


def usual(dim: int, *read: Spec) -> list[Spec]:
    """Return the usual forms, in the options of those that were read, and those too."""
    specs = {spec.key: spec for spec in [*map(Spec.of, USUAL if dim == 3 else ANY_DIMENSION), *read]}
    return list(specs.values())


def writable(spec: Spec) -> Spec:
    """Return a spec that can express every rotation: a sequence such as 33 is written as 321."""
    return replace(spec, seq="321", extrinsic=False, order=()) if spec.seq and not spec.gimbals else spec


class Presenter:
    def __init__(self, targets: list[Spec] | None, defaults: Defaults, continuous: bool, notices: Notices) -> None:
        self.targets = targets  # Those of --to.
        self.defaults, self.notices = defaults, notices
        self.values: Callable[[Rotations, Spec], Vector] = Rotations.values
        if continuous:
            from ..analysis.continuity import Continuity

            self.values = Continuity().values

    def answer(
        self,
        rotations: Rotations,
        heading: str,
        *results: Item,
        specs: Sequence[Spec] | None = None,
        remarks: Sequence[Remark] = (),
        lead: Sequence[Item] = (),
    ) -> Answer:
        """Return the rotations in the forms of --to, or else in ``specs``. ``lead`` is the main result."""
        if rotations.is_new and rotations.rows.twins:
            self.notices.warn_once(
                f"{rotations.rows.name}: {listing(rotations.rows.twins)} pass through, and still hold the old rotation."
            )
        asked = grammar.with_dimension(self.targets or specs or usual(rotations.dim), rotations.dim)
        chosen = dict.fromkeys(writable(self.defaults.applied(spec)) for spec in asked)
        forms = [form_item(spec, self.values(rotations, spec)) for spec in chosen]
        answer = Answer(heading, [*lead, *forms, *results], rotations.rows, rotations, remarks)
        if self.targets:
            return answer._replace(bare=forms)
        brief = [item for item in forms if item.key in BRIEF] if len(forms) > 2 else []
        return answer._replace(brief=lead or brief, bare=lead or forms)
