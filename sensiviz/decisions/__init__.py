"""Decision networks: the best strategy, and what it is worth to find something out first."""

from sensiviz.decisions.beliefs import DecisionBeliefs, drawn, infer

__all__ = ["DecisionBeliefs", "drawn", "infer"]
