"""Why is it this value? What each piece of evidence does to the target, and whether the pieces conflict.

Interventions describe the world in which the rest was seen, so they stay when a piece stands "alone".
"""

import math
from collections.abc import Mapping

import pandas as pd

from sensiviz.analysis.target import aim
from sensiviz.arguments import expect
from sensiviz.engine import Beliefs
from sensiviz.errors import ImpossibleEvidence, InvalidArgument
from sensiviz.evidence import Evidence


def finding_effects(beliefs: Beliefs, target: str, state: str | None = None) -> pd.DataFrame:
    """A row for each piece of evidence, the strongest first. A positive effect is for the state.

    `alone` is the state's probability with this piece only, and `effect_alone` its change from having none.
    `left_out` is the probability with all the others, and `effect` is what this piece adds to them. Those two
    are missing only for an intervention without which the others would be impossible.
    """
    (target, k), setting = aim(beliefs, target, state), _interventions(beliefs)

    def probability(evidence: Mapping[str, Evidence]) -> float:
        return float(beliefs.given(evidence).marginals()[target][k])

    now, before = probability(beliefs.evidence), probability(setting)
    rows: list[tuple[str, float, float, float | None, float | None]] = []
    for name, piece in beliefs.evidence.items():
        alone = probability({name: piece} if name in setting else {**setting, name: piece})
        head = (
            piece.text(beliefs.network[name].label),
            alone,
            alone - (probability({}) if name in setting else before),
        )
        try:
            left_out = float(beliefs.retract(name).marginals()[target][k])
            rows.append((*head, left_out, now - left_out))
        except (ImpossibleEvidence, InvalidArgument):  # the second, for a decision that they follow from
            rows.append((*head, None, None))
    columns = ["evidence", "alone", "effect_alone", "left_out", "effect"]
    table = pd.DataFrame(rows, index=pd.Index(list(beliefs.evidence), name="node"), columns=columns)
    table = table.astype(dict.fromkeys(columns[1:], "Float64"))
    return table.sort_values("effect", key=abs, ascending=False, kind="stable", na_position="first")


def conflict(beliefs: Beliefs) -> float:
    """log₂ of Π P(piece) / P(all pieces). Above zero, they go together less often than by chance."""
    setting = _interventions(expect(beliefs, Beliefs, "beliefs"))
    apart = sum(
        beliefs.given({**setting, name: piece}).log_evidence
        for name, piece in beliefs.evidence.items()
        if name not in setting
    )
    return (apart - beliefs.log_evidence) / math.log(2)


def _interventions(beliefs: Beliefs) -> dict[str, Evidence]:
    return {name: piece for name, piece in beliefs.evidence.items() if name in beliefs.cut}
