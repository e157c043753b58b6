"""Run the browser's modules that need no page, under Node."""

import atexit
import json
import os
import shutil
import subprocess
from functools import cache

import pytest

from sensiviz.paths import WEB

_SCRIPT = """
import { createInterface } from "node:readline";
for await (const line of createInterface({ input: process.stdin })) {
  try {
    const [urls, source, cases] = JSON.parse(line);
    const js = Object.assign({}, ...(await Promise.all(urls.map((url) => import(url)))));
    const work = new Function("js", `return ${source}`)(js);
    console.log(JSON.stringify({ results: cases.map((given) => work(given)) }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
}
"""


@cache
def _process():
    if not (node := shutil.which("node")):
        assert not os.environ.get("CI"), "In CI the tests under Node may not be skipped."
        pytest.skip("needs Node.js")
    line = [node, "--input-type=module", "--eval", _SCRIPT]
    process = subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
    atexit.register(process.communicate)
    return process


def run(modules, function, cases):
    """The JavaScript function's result for each case. It finds all that the modules export in `js`."""
    process, urls = _process(), [(WEB / name).as_uri() for name in modules.split()]
    print(json.dumps([urls, function.strip(), cases], allow_nan=False), file=process.stdin, flush=True)
    answer = json.loads(process.stdout.readline())
    assert "results" in answer, answer["error"]
    return answer["results"]
