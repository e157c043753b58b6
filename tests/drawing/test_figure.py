import re

import pytest

import sensiviz
from sensiviz import InvalidArgument, Network, Node, infer, load, sample
from tests.shared import shared


def said(data):
    [nodes] = [trace for trace in data if trace.name == "nodes"]
    return dict(zip(nodes.customdata, nodes.hovertext, strict=True))


def test_frames_go_from_before_to_after_by_way_of_the_flows():
    before = infer(sample("asia")).observe("dysp", "yes")
    figure = sensiviz.plot(before.observe("lung", "yes"), before)
    bronchitis = [re.search(r"yes: ([\d.]+)%", said(frame.data)["bronc"])[1] for frame in figure.frames]
    assert list(dict.fromkeys(bronchitis)) == ["83.4", "92.5", "63.3"]
    assert (
        "From Short of breath: yes −29.3 points<br>From Smoker: yes +9.1 points" in said(figure.data)["bronc"]
    )
    assert "Finding: Lung cancer = yes" in said(figure.data)["lung"]
    assert figure.frames[-1].data == figure.data
    assert len({tuple(trace.type for trace in frame.data) for frame in figure.frames}) == 1
    assert [step.label for step in figure.layout.sliders[0].steps] == [frame.name for frame in figure.frames]


def test_a_bar_is_as_long_as_its_probability():
    beliefs = infer(sample("asia")).observe("xray", "yes")
    figure = sensiviz.plot(beliefs)
    [bars] = figure.select_traces({"type": "bar"})
    shares = [bar / track for track, bar in zip(bars.x[::2], bars.x[1::2], strict=True)]
    assert shares == pytest.approx([p for node in beliefs for p in beliefs[node]])
    assert not figure.frames
    assert not sensiviz.plot(beliefs, beliefs).frames
    with pytest.raises(InvalidArgument, match="cannot be compared"):
        sensiviz.plot(beliefs, infer(sample("chain")))


@pytest.mark.parametrize("name", ["child", "alarm", "hepar2", "andes"])
def test_every_node_is_in_view_and_no_text_is_tiny(name):
    prior = infer(load(shared(f"networks/{name}.bif.gz")))
    last = prior.network.values()[-1]
    figure = sensiviz.plot(prior.intervene(last.name, last.states[0]), prior)
    [nodes] = figure.select_traces({"name": "nodes"})
    assert nodes.customdata == prior.network.nodes
    assert 0 < min(nodes.x) <= max(nodes.x) < figure.layout.xaxis.range[1]
    assert min(trace.textfont.size for trace in figure.select_traces({"mode": "text"})) >= 11


def test_names_stay_text():
    name = "<b>$x$</b>"
    network = Network([Node(name, (name, "%{x}"), (), [0.5, 0.5]), Node("b", ("<i>",), (name,), [[1], [1]])])
    figure = sensiviz.plot(infer(network).observe(name, name), infer(network))
    texts = [
        *said(figure.data).values(),
        *(t for trace in figure.select_traces({"mode": "text"}) for t in trace.text),
    ]
    assert not re.search(r"\$|<i>|<b><b>", " ".join(texts))
    assert said(figure.data)[name].startswith("<b>&lt;b&gt;&#36;x&#36;&lt;/b&gt;</b>")
