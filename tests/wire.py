"""A visitor without a browser, who speaks to the Explore page over Streamlit's own connection."""

import json
from contextlib import ExitStack
from uuid import uuid4

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect


class Wire:
    """`data` is what the page was last sent. `errors` gathers exceptions that it was shown."""

    def __init__(self, address, query="", origin=None):
        self.address, self.query = address, query
        self.http = requests.Session()
        self.http.trust_env = False
        self.http.get(f"{address}/_stcore/health").raise_for_status()
        self.open = ExitStack()
        self.socket = self.open.enter_context(
            connect(
                f"{address.replace('http', 'ws')}/_stcore/stream",
                origin=origin,
                proxy=None,
                max_size=None,
                ping_interval=None,
            )
        )
        self.client, self.count, self.errors, self.received = uuid4().hex, 0, [], 0
        self.data, self.scene, self.about, self.received_parcels = {}, None, None, []
        self._run(self._request())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.open.close()

    def act(self, wait=True, **action):
        self.count += 1
        action |= {"number": self.count, "subject": self.data["subject"]}
        self._post(actions=[action], received=self.received_parcels)
        while wait and self.data["done"] < self.count:
            self._listen()

    def resume(self, desk):
        """Hand the server what another visitor's browser kept."""
        self._post(resume={"desk": desk, "link": ""})
        while not self.data["resumed"]:
            self._listen()

    def _post(self, **more):
        letter = {
            "visitor": self.data.get("visitor"),
            "client": self.client,
            "held": self.data.get("parts", self.scene["id"]),
            **more,
        }
        request = self._request()
        request.rerun_script.fragment_id = self.fragment
        # The first release, which benchmarks run beside this one, has another name for it.
        value = {"letter" if "visitor" in self.data else "outbox": letter}
        request.rerun_script.widget_states.widgets.add(id=self.canvas, json_value=json.dumps(value))
        self.socket.send(request.SerializeToString())

    def upload(self, name, content):
        """The HTTP status, once the page has answered."""
        path = f"/_stcore/upload_file/{self.session}/{(file := uuid4().hex)}"
        headers = {"X-Xsrftoken": self.http.cookies["_streamlit_xsrf"]}
        status = self.http.put(
            self.address + path, files={"file": (name, content)}, headers=headers
        ).status_code
        if status < 300:
            request = self._request()
            state = request.rerun_script.widget_states.widgets.add(id=self.uploader).file_uploader_state_value
            state.uploaded_file_info.add(name=name, size=len(content), file_id=file)
            self._run(request)
        return status

    @property
    def findings(self):
        return {finding["node"]: finding["states"][0] for finding in self.data["frame"]["findings"]}

    @property
    def drawn(self):
        """{node: {state: p}}."""
        cards = zip(self.scene["cards"], self.data["frame"]["marginals"], strict=True)
        return {card["name"]: dict(zip(card["states"], p, strict=True)) for card, p in cards}

    @property
    def message(self):
        return self.data["message"]["text"]

    def _request(self):
        request = BackMsg()
        request.rerun_script.query_string = self.query
        return request

    def _run(self, request):
        self.socket.send(request.SerializeToString())
        self._listen()

    def _listen(self):
        while True:
            message = ForwardMsg.FromString(raw := self.socket.recv(timeout=300))
            self.received += len(raw)
            kind, element = message.WhichOneof("type"), message.delta.new_element
            if kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return
            if kind == "new_session":
                self.session = message.new_session.initialize.session_id
            elif element.HasField("exception"):
                self.errors.append(element.exception.message)
            elif element.HasField("file_uploader"):
                self.uploader = element.file_uploader.id
            elif element.HasField("selectbox") and element.selectbox.label == "Network":
                self.offered = list(element.selectbox.options)
            elif element.HasField("bidi_component"):
                new = json.loads(element.bidi_component.bytes or element.bidi_component.json)
                self.data = {name: self.data.get(name) for name in new.get("parts", ())} | new
                self.canvas, self.fragment = element.bidi_component.id, message.delta.fragment_id
                self.scene, self.about = self.data["scene"] or self.scene, self.data["about"] or self.about
