"""Run the browser's modules that need no page, under Node."""

import json
import os
import shutil
import subprocess

import pytest

from sensiviz.paths import WEB

_SCRIPT = """
import { readFileSync } from "node:fs";
const [urls, cases] = JSON.parse(readFileSync(0, "utf8"));
const js = Object.assign({}, ...(await Promise.all(urls.map((url) => import(url)))));
console.log(JSON.stringify(cases.map((given) => (FUNCTION)(given))));
"""


def run(modules, function, cases):
    """The JavaScript function's result for each case. It finds all that the modules export in `js`."""
    if not (node := shutil.which("node")):
        assert not os.environ.get("CI"), "In CI the tests under Node may not be skipped."
        pytest.skip("needs Node.js")
    done = subprocess.run(
        [node, "--input-type=module", "--eval", _SCRIPT.replace("FUNCTION", function)],
        input=json.dumps([[(WEB / name).as_uri() for name in modules.split()], cases], allow_nan=False),
        capture_output=True,
        encoding="utf-8",
    )
    assert not done.returncode, done.stderr
    return json.loads(done.stdout)
