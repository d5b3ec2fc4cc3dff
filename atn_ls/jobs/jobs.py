"""The jobs. One that runs a grammar is a generator of slices; the others answer at once."""

from __future__ import annotations

import itertools
import os
from collections.abc import Generator
from typing import Any, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.diagrams.dot import call_diagram, network_diagram
from atn_core.diagrams.trees import flat_tree
from atn_core.engine.trace import usual_tracing
from atn_core.examples.coverage import arc_coverage
from atn_core.examples.reader import grammar_examples
from atn_core.examples.runner import Result, run_examples
from atn_core.model.state_names import state_named
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.semnet.export import to_dot, to_json
from atn_core.semnet.network import SemanticNetwork
from atn_ls.jobs.dialogue import Dialogue
from atn_ls.jobs.messages import Context, Json, Utterance, failed_parse
from atn_ls.jobs.record import MAX_TRACE_LINES, Record
from atn_ls.pace import Pace, Work
from atn_ls.positions import Places

_Slices: TypeAlias = Generator[float, None, Any]
RUNS_IN_A_WORKER = 1_000_000
_MOST_RUNS = 16
_MOST_LINES = 2 * MAX_TRACE_LINES


class Jobs:
    def __init__(self) -> None:
        self._dialogues: dict[str, Dialogue] = {}
        self._runs: dict[int, Record] = {}
        # A number given out by an earlier worker must not name one of this one's runs.
        self._numbers = itertools.count(os.getpid() * RUNS_IN_A_WORKER + 1)

    def do(self, job: str, pace: Pace, arguments: dict[str, Any]) -> _Slices:
        """Yields how long to rest after each slice. Closing it cancels the job."""
        result = getattr(self, job)(pace, **arguments)
        return (yield from result) if isinstance(result, Generator) else result

    def parse(
        self, pace: Pace, context: Context, utterance: Utterance, again: bool, arcs: bool
    ) -> _Slices:
        (sentence, start, most), places = utterance, context.places
        dialogue, tracing = self._dialogue(context), usual_tracing()
        tracing.arcs = {"*"} if arcs else set()

        def work(parser: Parser) -> Work[tuple[Json, Record]]:
            nonlocal start
            start, record = (
                parser.start_state(utterance.start).source.title,
                Record(grammar, places, tracing),
            )
            return _described(
                (yield from dialogue.hear(parser, utterance, record, pace)), places
            ), record

        try:
            grammar, instead_of = dialogue.grammar(context.snapshot), sentence if again else None
            result, record = yield from dialogue.in_turn(
                work, grammar, context.limits, pace, instead_of
            )
        except AtnError as error:
            return failed_parse(sentence, start, str(error)) | _error_place(error, places)
        return result | {
            "start": start,
            "run": self._keep(record),
            "parsesTruncated": 1 < most == len(result["parses"]),
            "trace": record.page()["lines"],
            "traceTotal": record.total,
            "traceTruncated": record.is_truncated,
        }

    def trace(self, _: Pace, run: int, parse: int | None, offset: int, limit: int) -> Json:
        return self._run(run).page(parse, offset, limit)

    def step(self, _: Pace, run: int, step: int) -> Json:
        return self._run(run).step(step)

    def reset(self, _: Pace, path: str) -> None:
        self._dialogues.pop(path, None)

    def test(self, pace: Pace, context: Context, chosen: list[int]) -> _Slices:
        """`chosen` counts the grammar's examples from 0."""
        grammar, places = self._dialogue(context).grammar(context.snapshot), context.places
        examples = grammar_examples(grammar)

        def work() -> Work[list[Result]]:
            parser, results = (
                Parser(grammar, limits=context.limits, should_stop=pace.should_stop),
                [],
            )
            for result in run_examples(parser, examples, only=[examples[n] for n in chosen]):
                results.append(result)
                yield None
            return results

        results = yield from pace.slices(work)
        counts = arc_coverage(grammar, [arc for result in results for arc in result.arcs])
        return {
            "results": [_tested(result, places) for result in results],
            "arcs": [places.place(each.arc.span) | {"count": each.times} for each in counts],
        }

    def graph(
        self, _: Pace, context: Context, state: str | None, run: int | None, parse: int, calls: bool
    ) -> Json:
        """With a run, it shows the grammar as that run found it."""
        record = None if run is None else self._run(run)
        grammar = record.grammar if record else self._dialogue(context).grammar(context.snapshot)
        path = record.path(parse) if record else []
        name = None if state is None else state_named(state)
        diagram = call_diagram(grammar, path) if calls else network_diagram(grammar, name, path)
        links = {key: context.places.place(span) for key, span in diagram.links.items()}
        return {"title": diagram.title, "dot": diagram.dot, "links": links}

    def semantic_network(self, pace: Pace, context: Context) -> _Slices:
        def work(parser: Parser) -> Work[Json]:
            yield None
            network = parser.runtime.service(SemanticNetwork)
            return {"json": to_json(network), "dot": to_dot(network)}

        dialogue = self._dialogue(context)
        return dialogue.in_turn(work, dialogue.grammar(context.snapshot), context.limits, pace)

    def _dialogue(self, context: Context) -> Dialogue:
        return self._dialogues.setdefault(context.snapshot.path, Dialogue())

    def _keep(self, record: Record) -> int:
        runs, number = self._runs, next(self._numbers)
        runs[number] = record
        # It looks at copies, as on some hosts another job may be keeping a run meanwhile.
        while len(runs) > _MOST_RUNS or sum(r.total for r in list(runs.values())) > _MOST_LINES:
            runs.pop(min(runs.copy()), None)
        return number

    def _run(self, number: int) -> Record:
        if record := self._runs.get(number):
            return record
        raise AtnError("that run is no longer kept; parse the sentence again")


def _described(outcome: Outcome, places: Places) -> Json:
    trees = [[node._asdict() for node in flat_tree(value)] for value in outcome.values]
    explanation = [
        {"text": text, **(places.place(span) if span else {})} for text, span in outcome.explanation
    ]
    result = outcome.to_json() | _error_place(outcome.error, places)
    if outcome.fragments is not None:
        result["fragmentTrees"] = [
            [node._asdict() for node in flat_tree(value)] for value in outcome.fragments
        ]
    return result | {"trees": trees, "explanation": explanation}


def _error_place(error: AtnError | None, places: Places) -> Json:
    return {"errorAt": places.place(error.span)} if error and error.span else {}


def _tested(result: Result, places: Places) -> Json:
    known = {"expected": result.expected, "actual": result.actual}
    return {
        "sentence": result.example.sentence,
        "passed": result.passed,
        "verdict": result.verdict,
        "message": result.message,
        **{name: text for name, text in known.items() if text is not None},
        **places.place(result.example.span),
    }
