"""Debugging one turn of a dialogue."""

import pytest

from tests.ls.jobs.test_answer import TALLY


@pytest.mark.parametrize(
    ("sentence", "options", "tally"),
    [
        ("ask", {}, "2"),
        ("add", {}, "0"),
        ("add", {"example": 1}, "1"),
        ("ask", {"before": []}, "0"),
        ("ask", {"before": ["add"] * 3}, "3"),
    ],
)
def test_what_came_before_is_heard_once_and_without_stopping(client, sentence, options, tally):
    client.launch(TALLY, sentence, stopOnEntry=True, **options)
    client.start()
    client.go("stepIn")
    assert (client.values()["input"], client.evaluate("n")) == (f"({sentence.upper()})", tally)
    assert client.go()["event"] == "terminated"
    assert client.output.count("The dialogue so far") == (tally != "0")
