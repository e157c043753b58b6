"""Exact inference and sensitivities on discrete Bayesian networks.

>>> import sensiviz
>>> beliefs = sensiviz.infer(sensiviz.sample("asia")).observe("xray", "yes")
>>> print(f"{beliefs['lung']['yes']:.1%}")
48.9%
"""

from sensiviz.analysis.comparison import compare
from sensiviz.analysis.effects import conflict, finding_effects
from sensiviz.analysis.explanation import most_probable_explanation
from sensiviz.analysis.influence import influences
from sensiviz.analysis.information import value_of_findings
from sensiviz.analysis.parameters import parameter_curve, parameter_sensitivities, smallest_changes
from sensiviz.analysis.separation import separated
from sensiviz.analysis.spread import flows
from sensiviz.cases.fitting import fit
from sensiviz.cases.learning import learn
from sensiviz.cases.predicting import predict
from sensiviz.cases.reading import read_cases
from sensiviz.cases.simulating import simulate
from sensiviz.choices import Decision, Utility
from sensiviz.decisions import infer
from sensiviz.decisions.information import value_of_information
from sensiviz.drawing.figure import plot
from sensiviz.engine import Beliefs
from sensiviz.errors import (
    FormatError,
    ImpossibleEvidence,
    InvalidArgument,
    InvalidNetwork,
    PrecisionLost,
    SensivizError,
    TooLarge,
    UnknownName,
)
from sensiviz.formats import load, load_document
from sensiviz.formats.writing.saving import save
from sensiviz.network import Network, Node
from sensiviz.peers import from_pgmpy, from_pyagrum, to_pgmpy, to_pyagrum
from sensiviz.samples import sample
from sensiviz.sensitivity import Sensitivity
from sensiviz.standalone.page import show
from sensiviz.tree import SensitivityTree

__version__ = "0.1.0"

__all__ = [
    "Beliefs",
    "Decision",
    "FormatError",
    "ImpossibleEvidence",
    "InvalidArgument",
    "InvalidNetwork",
    "Network",
    "Node",
    "PrecisionLost",
    "Sensitivity",
    "SensitivityTree",
    "SensivizError",
    "TooLarge",
    "UnknownName",
    "Utility",
    "compare",
    "conflict",
    "finding_effects",
    "fit",
    "flows",
    "from_pgmpy",
    "from_pyagrum",
    "infer",
    "influences",
    "learn",
    "load",
    "load_document",
    "most_probable_explanation",
    "parameter_curve",
    "parameter_sensitivities",
    "plot",
    "predict",
    "read_cases",
    "sample",
    "save",
    "separated",
    "show",
    "simulate",
    "smallest_changes",
    "to_pgmpy",
    "to_pyagrum",
    "value_of_findings",
    "value_of_information",
]
