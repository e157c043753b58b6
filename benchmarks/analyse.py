"""How long each question of the Analyse page takes: python -m benchmarks.analyse FILE"""

import sys
import time
from pathlib import Path

import numpy as np

import sensiviz
from sensiviz.explorer import link
from sensiviz.explorer.exploration import Exploration
from tests.browser.harness import Tab, chromium, server

FINDINGS, REPEATS = 7, 3

# Each view: its function, and something that is in its chart alone.
VIEWS = {
    "Why this value": (sensiviz.finding_effects, "Effect on the target"),
    "Which numbers matter": (sensiviz.parameter_sensitivities, "The entry"),
    "Who influences whom": (lambda beliefs, _: sensiviz.influences(beliefs), "Each column"),
    "Most probable explanation": (
        lambda beliefs, _: sensiviz.most_probable_explanation(beliefs),
        "Its own probability",
    ),
    "What to observe next": (sensiviz.value_of_findings, "Mutual information"),
}


def main(path: str) -> None:
    prior, rng = sensiviz.infer(sensiviz.load(path)), np.random.default_rng(0)
    times: dict[str, list[tuple[float, float]]] = {view: [] for view in VIEWS}
    with server(Path(path).resolve()) as address, chromium() as browser:
        for _ in range(REPEATS):
            *observed, target = rng.choice(prior.network.nodes, FINDINGS + 1, replace=False).tolist()
            beliefs = prior
            for node in observed:
                beliefs = beliefs.observe(node, str(rng.choice(beliefs[node].index, p=beliefs[node])))
            exploration = Exploration(beliefs)
            exploration.aim(target)
            tab = Tab(browser, address, f"/analyse?{link.address(f'file:{prior.network.name}', exploration)}")
            tab.page.wait_for_selector(".js-plotly-plot .xtitle")
            for view, (function, title) in VIEWS.items():
                tab.page.wait_for_timeout(1000)
                start = time.perf_counter()
                function(beliefs, target)
                computed = time.perf_counter()
                tab.page.get_by_text(view, exact=True).dispatch_event("click")
                tab.page.wait_for_function(
                    "(title) => [...document.querySelectorAll('.xtitle, .gtitle')].some((t) => "
                    "t.textContent.includes(title))",
                    arg=title,
                )
                times[view].append((computed - start, time.perf_counter() - computed))
            tab.page.close()
    print("median ms                    function  click to chart")
    for view, pairs in times.items():
        print("{:<28}{:9.0f}{:16.0f}".format(view, *1000 * np.median(pairs, axis=0)))


if __name__ == "__main__":
    main(sys.argv[1])
