"""A spread in two or three plain sentences: what moved most, by which way, and what was blocked."""

from collections.abc import Mapping, Sequence

import numpy as np

from sensiviz.analysis.spread import Spread
from sensiviz.analysis.trails import Blocker, Hop
from sensiviz.evidence import Evidence
from sensiviz.network import Network
from sensiviz.wording import NEGLIGIBLE, WORTH_TELLING, counted, listed, movement


def finding_text(network: Network, node: str, state: str) -> str:
    return f"{network[node].label} = {state}"


def evidence_text(network: Network, evidence: Mapping[str, Evidence], most: int = 4) -> str:
    return listed([piece.text(network[name].label) for name, piece in evidence.items()], most)


def story(spread: Spread) -> list[str]:
    movers = spread.movers()
    if not movers:
        return [f"{_cause(spread)} moved no other node.", _why_nothing(spread)]
    top = movers[0]
    k = spread.leading_state(top)
    state = spread.after.network[top].states[k]
    sentences = [f"{_cause(spread)} moved {_label(spread, top)} most: “{state}” {_move(spread, top, k)}."]
    sentences.append(_route(spread, top))
    if last := _between_causes(spread, movers) or _blocked(spread):
        sentences.append(last)
    return sentences


def why_separated(spread: Spread, blockers: Sequence[Blocker]) -> str:
    """What keeps a change from a d-separated node, to follow "because"."""
    network, cut = spread.after.network, spread.before.cut | spread.after.cut
    if not blockers:
        return "no path leads there" + " once the arrows into a forced node are cut" * bool(cut)
    if forced := [network[b.node].label for b in blockers if b.node in cut and b.node in spread.sources]:
        rest = [b for b in blockers if not (b.node in cut and b.node in spread.sources)]
        others = f", and {why_separated(spread, rest)}" if rest else ""
        return f"forcing {listed(forced, 3)} says nothing about its causes{others}"
    seen = [network[b.node].label for b in blockers if b.observed]
    unseen = [network[b.node].label for b in blockers if not b.observed]
    if len(blockers) > 3:
        kinds = [f"an observed node, such as {seen[0]}"] if seen else []
        kinds += [f"an unobserved common effect, such as {unseen[0]}"] if unseen else []
        return f"every way there is blocked by {', or '.join(kinds)}"
    reasons = []
    if seen:
        verbs = "is observed and blocks" if len(seen) == 1 else "are observed and block"
        reasons.append(f"{listed(seen, 3)} {verbs} the way")
    if unseen:
        effects = "is a common effect that is" if len(unseen) == 1 else "are common effects that are"
        reasons.append(f"{listed(unseen, 3)} {effects} not observed")
    return ", and ".join(reasons)


def _label(spread: Spread, node: str) -> str:
    return spread.after.network[node].label


def _cause(spread: Spread) -> str:
    old, new = spread.before.evidence, spread.after.evidence
    if len(spread.sources) > 1:
        made = sum(node in new for node in spread.sources)
        verb = "Retracting" if not made else "Changing" if old.keys() & spread.sources else "Adding"
        return f"{verb} {counted(len(spread.sources), 'finding')}"
    node = spread.sources[0]
    label = _label(spread, node)
    if old.get(node) == new.get(node):
        return f"The new table of {label}"
    if node not in new:
        return (
            f"Retracting {old[node].text(label)}"
            if old[node].fixes
            else f"Retracting the evidence on {label}"
        )
    states = listed(new[node].states)
    if node in spread.before.findings and node in spread.after.findings:
        return f"Switching {label} from {old[node].states[0]} to {states}"
    return {
        "observe": f"Observing {label} = {states}",
        "intervene": f"Forcing {label} = {states}",
        "exclude": f"Ruling out {label} = {states}",
        "weigh": f"The likelihood on {label}",
        "shift": f"Setting the probabilities of {label}",
    }[new[node].kind]


def _move(spread: Spread, node: str, state: int) -> str:
    old, new = (float(beliefs.marginals()[node][state]) for beliefs in (spread.before, spread.after))
    return movement(old, new)


def _state(spread: Spread, node: str, state: int) -> str:
    return finding_text(spread.after.network, node, spread.after.network[node].states[state])


def _route(spread: Spread, node: str) -> str:
    arrivals = [step for step in spread.steps if step.hop.target == node]
    trail = arrivals[0].hop.trail()
    arrows = "the arrow" if len(trail) == 1 else "the arrows"
    if all(hop.along for hop in trail):
        way = f"along {arrows}, from cause to effect"
    elif not any(hop.along for hop in trail):
        way = f"against {arrows}, from effect to cause"
    else:
        way = (
            "first along the arrows, then against"
            if trail[0].along
            else "first against the arrows, then along"
        )
    via = [_label(spread, hop.target) for hop in trail[:-1]]
    origin = f" from {_label(spread, trail[0].source)}" if len(spread.sources) > 1 else ""
    others = ", and by other routes too" if len(arrivals) > 1 and not arrivals[0].exact else ""
    return f"The change got there{origin} {f'through {listed(via)}' if via else 'directly'}, {way}{others}."


def _between_causes(spread: Spread, movers: list[str]) -> str | None:
    """What passed from one cause of a known effect to another, if anything worth telling did."""
    rank = {name: k for k, name in enumerate(movers) if np.abs(spread.change[name]).max() > WORTH_TELLING}
    first: dict[str, Hop] = {}
    for step in spread.steps:
        first.setdefault(step.hop.target, step.hop)
    turns = [step.hop for step in spread.steps if step.hop.turns and step.hop.target in rank]
    turns.sort(key=lambda hop: rank[hop.target])

    if len(spread.sources) == 1 and spread.sources[0] in spread.after.evidence.keys() - spread.after.cut:
        prior, before = spread.before.given({}).marginals(), spread.before.marginals()
        for hop in turns:
            rival = hop.trail()[-2].source
            # The known effect had raised a state of each cause. Now the rival's rises and this one's falls.
            raised = {name: before[name] - prior[name] for name in (hop.target, rival)}
            mine, theirs = int(raised[hop.target].argmax()), int(raised[rival].argmax())
            if (
                min(raised[hop.target][mine], raised[rival][theirs]) > NEGLIGIBLE
                and spread.change[hop.target][mine] < -WORTH_TELLING
                and spread.change[rival][theirs] > NEGLIGIBLE
            ):
                effect, seen = hop.source, spread.after.findings.get(hop.source)
                known = finding_text(spread.after.network, effect, seen) if seen else _label(spread, effect)
                figures = "" if hop.target == movers[0] else f" {_move(spread, hop.target, mine)}: it"
                return (
                    f"{_state(spread, hop.target, mine)}{figures} is explained away, as "
                    f"{_state(spread, rival, theirs)} now accounts better for "
                    f"{'' if seen else 'what is known of '}{known}."
                )
    for hop in turns:
        if first[hop.target] is hop:
            return (
                f"What is known of {_label(spread, hop.source)} links its causes, so the change passed from "
                f"{_label(spread, hop.trail()[-2].source)} to {_label(spread, hop.target)}."
            )
    return None


def _blocked(spread: Spread) -> str | None:
    if not spread.separated:
        return None
    blockers = dict.fromkeys(b for rim in set(spread.separated.values()) for b in rim)
    order = {name: k for k, name in enumerate(spread.after.network)}
    names = listed([_label(spread, name) for name in spread.separated], 3)
    reason = why_separated(spread, sorted(blockers, key=lambda b: order[b.node]))
    return f"It could not reach {names}, because {reason}."


def _why_nothing(spread: Spread) -> str:
    if spread.idle:
        pieces = [
            e[n] for e in (spread.before.evidence, spread.after.evidence) for n in spread.sources if n in e
        ]
        return (
            "It was certain either way."
            if pieces and all(p.fixes for p in pieces)
            else "It told nothing new."
        )
    if blocked := _blocked(spread):
        return blocked
    if not spread.steps:
        return "There is no unobserved node for it to move."
    return "The way is open, but with these numbers it makes no difference to any one of them."
