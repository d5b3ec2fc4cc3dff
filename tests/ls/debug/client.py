"""A client for a real `atn debug` process."""

import json
import queue
import subprocess
import textwrap
import threading

from tests.ls.hosts.commands import ADAPTERS

PATIENCE = 60


class Client:
    def __init__(self, folder, host="desktop"):
        self.folder = folder
        self.process = subprocess.Popen(
            ADAPTERS[host],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.events = []
        self.output = ""
        self._inbox = queue.Queue()
        self._seq = 0
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            stream.readline()
            self._inbox.put(json.loads(stream.read(int(header.split(b":")[1]))))
        self._inbox.put(None)

    def receive(self):
        message = self._inbox.get(timeout=PATIENCE)
        assert message is not None, self.process.stderr.read().decode()
        if message.get("event") == "output":
            self.output += message["body"]["output"]
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def send(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def response(self, command, **arguments):
        self._seq += 1
        request = {"seq": self._seq, "type": "request", "command": command, "arguments": arguments}
        self.send(json.dumps(request).encode())
        while (message := self.receive()).get("request_seq") != self._seq:
            pass
        return message

    def ask(self, command, **arguments):
        response = self.response(command, **arguments)
        assert response["success"], response["message"]
        return response["body"]

    def refusal(self, command, **arguments):
        response = self.response(command, **arguments)
        assert not response["success"]
        return response["message"]

    def event(self, *names):
        """The next event of one of these kinds, with its name added to its body."""
        while True:
            while self.events:
                event = self.events.pop(0)
                if event["event"] in names:
                    return {"event": event["event"], **event["body"]}
            self.receive()

    def write(self, text, name="test.atn"):
        self.path = self.folder / name
        self.text = textwrap.dedent(text).lstrip("\n")
        self.path.write_text(self.text, "utf-8")

    def launch(self, text, sentence=None, name="test.atn", **options):
        self.write(text, name)
        self.ask("initialize", adapterID="atn")
        self.ask("launch", program=str(self.path), sentence=sentence, **options)

    def line(self, text):
        return self.text[: self.text.index(text)].count("\n") + 1

    def break_at(self, *texts, **options):
        points = [{"line": self.line(text), **options} for text in texts]
        body = self.ask("setBreakpoints", source={"path": str(self.path)}, breakpoints=points)
        return body["breakpoints"]

    def go(self, command="continue"):
        """Moves, and waits for the next stop or the end."""
        self.ask(command, threadId=1)
        return self.event("stopped", "terminated")

    def start(self):
        return self.go("configurationDone")

    def frames(self):
        return self.ask("stackTrace", threadId=1)["stackFrames"]

    def here(self, frame=0):
        """The frame's name, and the source text that it points at."""
        found = self.frames()[frame]
        text = self.text.split("\n")[found["line"] - 1]
        end = found["endColumn"] - 1 if found["endLine"] == found["line"] else None
        return found["name"], text[found["column"] - 1 : end]

    def expand(self, parent):
        body = self.ask("variables", variablesReference=parent["variablesReference"])
        return {variable["name"]: variable for variable in body["variables"]}

    def variables(self, frame=0):
        scopes = self.ask("scopes", frameId=self.frames()[frame]["id"])["scopes"]
        return {name: v for scope in scopes for name, v in self.expand(scope).items()}

    def values(self, frame=0):
        return {name: variable["value"] for name, variable in self.variables(frame).items()}

    def evaluate(self, expression, **options):
        return self.ask("evaluate", expression=expression, **options)["result"]

    def close(self):
        """Every session must end quietly when the editor goes away."""
        with self.process as process:
            process.stdin.close()
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()
            return process.returncode, process.stderr.read().decode()
