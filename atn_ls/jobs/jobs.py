"""The jobs. One that runs a grammar is a generator of slices; the others answer at once."""

from __future__ import annotations

import itertools
import os
from collections.abc import Generator
from typing import Any, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.diagrams.trees import TREE_FORMATS
from atn_core.examples.coverage import arc_coverage
from atn_core.examples.reader import grammar_examples
from atn_core.examples.runner import Result, run_examples
from atn_core.generation.sentences import generate_in_steps
from atn_core.parsing.parser import Parser
from atn_core.semnet.export import to_dot, to_json
from atn_core.semnet.network import SemanticNetwork
from atn_ls.jobs.answer import answer, error_place, tested
from atn_ls.jobs.dialogue import Dialogue
from atn_ls.jobs.graph import Wish, draw
from atn_ls.jobs.messages import Context, Json, Question, failed_parse
from atn_ls.jobs.record import MAX_TRACE_LINES, Record
from atn_ls.pace import Pace, Work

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

    def parse(self, pace: Pace, context: Context, question: Question) -> _Slices:
        sentence, start, most, _ = question.utterance
        try:
            result, record = yield from answer(self._dialogue(context), context, question, pace)
        except AtnError as error:
            return failed_parse(sentence, start, str(error)) | error_place(error, context.places)
        return result | {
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

    def origins(self, _: Pace, run: int, parse: int) -> list[Json]:
        return self._run(run).origins(parse)

    def tree(self, _: Pace, run: int, parse: int, style: str) -> str:
        outcome = self._run(run).outcome
        if outcome is None or parse >= len(outcome.values):
            raise AtnError(f"this run has no parse {parse}")
        return TREE_FORMATS[style](outcome.values[parse], outcome.sentence)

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
            "results": [tested(result, places) for result in results],
            "arcs": [places.place(each.arc.span) | {"count": each.times} for each in counts],
        }

    def graph(self, _: Pace, context: Context, run: int | None, wish: Wish) -> Json:
        """With a run, it shows the grammar as that run found it."""
        record = None if run is None else self._run(run)
        grammar = record.grammar if record else self._dialogue(context).grammar(context.snapshot)
        return draw(grammar, record, wish, context.places)

    def generate(
        self, pace: Pace, context: Context, start: str | None, count: int, longest: int, seed: int
    ) -> _Slices:
        grammar = self._dialogue(context).grammar(context.snapshot)

        def work() -> Work[list[str]]:
            found: list[str] = []
            for sentence in generate_in_steps(grammar, seed, 1, longest, start, pace.should_stop):
                found += [] if sentence is None else [sentence]
                if len(found) >= count:
                    break
                yield None
            return found

        return pace.slices(work)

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
