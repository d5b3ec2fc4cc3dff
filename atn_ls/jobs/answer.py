"""The answer to `atn.parse`: a sentence as an example, as a turn, and from the wrong start."""

from __future__ import annotations

from collections.abc import Generator

from atn_core.base.errors import AtnError
from atn_core.diagrams.trees import flat_tree
from atn_core.engine.trace import usual_tracing
from atn_core.examples.reader import Example, example_number, grammar_examples
from atn_core.examples.runner import Result, judge
from atn_core.lexicon.describing import unknown_words
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome, Reason
from atn_core.parsing.parser import Parser
from atn_ls.jobs.dialogue import Dialogue, Turn
from atn_ls.jobs.messages import Context, Json, Question, Utterance
from atn_ls.jobs.record import Record, as_typed
from atn_ls.pace import Pace, Work
from atn_ls.positions import Places

_LONGEST_REPLY = 2_000


def answer(
    dialogue: Dialogue, context: Context, question: Question, pace: Pace
) -> Generator[float, None, tuple[Json, Record]]:
    grammar, places = dialogue.grammar(context.snapshot), context.places
    sentence, start, most, _ = question.utterance
    examples = grammar_examples(grammar) if start is None else []
    number = example_number(examples, sentence, question.example or 0)
    is_meant = number is not None and question.example is not None
    above = list(map(_utterance, examples[:number])) if is_meant else None
    tracing = usual_tracing()
    tracing.arcs = {"*"} if question.arcs else set()
    if question.aside:
        dialogue = dialogue.aside(sentence)

    def work(parser: Parser) -> Work[tuple[Json, Record]]:
        record, turns = Record(grammar, places, tracing), list(dialogue.history)
        result: Json = {"start": parser.start_state(start).source.title}
        example = None if number is None else examples[number]
        if parser.traits.keeps_state:
            result["dialogue"] = list(map(_turn, turns))
            example = _example_after(turns, sentence, examples)
        utterance = question.utterance._replace(counts=bool(example and example.parse_count))
        outcome = yield from dialogue.hear(parser, utterance, record, pace, question.traces)
        record.outcome = outcome
        # An example says what is printed on the way to the first parse.
        if example and not (example.output and most > 1):
            result["expectation"] = _expectation(example, outcome, places)
        result["words"] = _words(parser, sentence)
        if outcome.status == "rejected":
            result["unknownWords"] = list(dict.fromkeys(unknown_words(parser.reader, sentence)))
        return result, record

    instead_of = sentence if question.again and not question.aside else None
    result, record = yield from dialogue.in_turn(
        work, grammar, context.limits, pace, instead_of, above
    )
    outcome = record.outcome
    assert outcome is not None
    if outcome.status == "rejected" and start is not None:
        usual, parses = yield from _from_usual_start(dialogue, grammar, context, sentence, pace)
        if usual != result["start"]:
            outcome.explanation = _with_start(outcome.explanation, result["start"], usual, parses)
            result |= {"parsesFrom": usual} if parses else {}
    return result | _described(outcome, places), record


def _utterance(example: Example) -> Utterance:
    return Utterance(example.sentence, None, 1, bool(example.parse_count))


def _example_after(turns: list[Turn], sentence: str, examples: list[Example]) -> Example | None:
    """In a dialogue, an example says what to expect only after the examples above it."""
    said = [*(turn.utterance.sentence for turn in turns), sentence]
    is_followed = said == [example.sentence for example in examples[: len(said)]]
    return examples[len(turns)] if is_followed else None


def _expectation(example: Example, outcome: Outcome, places: Places) -> Json:
    result = judge(example, outcome)
    # The explanation of a rejection and the parse itself are beside it already.
    details = result.details if result.verdict == "different" else ()
    own = {"passed": "gives what it expects", "error": "cannot be judged"}
    summary = f"This example {own.get(result.verdict, result.summary)}"
    return tested(result, places) | {"summary": summary, "details": list(details)}


def _words(parser: Parser, sentence: str) -> list[str]:
    try:
        return [as_typed(lexeme.value) for lexeme in parser.reader.split(sentence)]
    except AtnError:
        return []  # the outcome has this error


def _turn(turn: Turn) -> Json:
    outcome = turn.outcome or Outcome(turn.utterance.sentence, "error")
    reply = outcome.printed.strip() or "".join(outcome.parses[:1])
    return {"sentence": outcome.sentence, "status": outcome.status, "reply": reply[:_LONGEST_REPLY]}


def _from_usual_start(
    dialogue: Dialogue, grammar: Grammar, context: Context, sentence: str, pace: Pace
) -> Generator[float, None, tuple[str | None, bool]]:
    """The grammar's own start, if it has one, and whether the sentence parses from there."""

    def work(parser: Parser) -> Work[tuple[str | None, bool]]:
        try:
            usual = parser.start_state().source.title
        except AtnError:
            return None, False
        return usual, bool((yield from parser.steps(sentence)).parses)

    return dialogue.aside(sentence).in_turn(work, grammar, context.limits, pace)


def _with_start(reasons: list[Reason], start: str, usual: str | None, parses: bool) -> list[Reason]:
    began = f"the parse began at {start}"
    if parses:
        cause = Reason(f"{began}; the sentence parses from the grammar's start, {usual}")
        return [cause, *(reason._replace(is_detail=True) for reason in reasons)]
    began += f"; it is rejected from the grammar's start, {usual}, too" if usual else ""
    return sorted([*reasons, Reason(began)], key=lambda reason: reason.is_detail)


def _described(outcome: Outcome, places: Places) -> Json:
    result = outcome.to_json() | error_place(outcome.error, places)
    if any(reason.setting == "lexicon" for reason in outcome.explanation):
        result["needsLexicon"] = True
    return result | {
        "trees": _trees(outcome.values),
        "explanation": [_reason(reason, places) for reason in outcome.explanation],
    }


def _trees(values: list[Value]) -> list[list[Json]]:
    return [[node._asdict() for node in flat_tree(value)] for value in values]


def _reason(reason: Reason, places: Places) -> Json:
    advice = f"; name one with ;; atn: {reason.setting}=…" * bool(reason.setting)
    return {
        "text": reason.text + advice,
        **({"detail": True} if reason.is_detail else {}),
        **(places.place(reason.span) if reason.span else {}),
    }


def error_place(error: AtnError | None, places: Places) -> Json:
    return {"errorAt": places.place(error.span)} if error and error.span else {}


def tested(result: Result, places: Places) -> Json:
    known = {"expected": result.expected, "actual": result.actual, "count": result.parse_count}
    return {
        "sentence": result.example.sentence,
        "passed": result.passed,
        "verdict": result.verdict,
        "message": result.message,
        "printed": result.printed,
        **{name: value for name, value in known.items() if value is not None},
        **places.place(result.example.span),
    }
