import pytest
from hypothesis import HealthCheck, settings

from atn_core.parsing.parser import ENGINES
from tests.support import all_parses, parser_from

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=ENGINES)
def engine(request):
    """Runs a test once on each engine."""
    return request.param


@pytest.fixture
def parses(engine):
    """`parses(grammar, sentence, lexicon=…, dialect=…)`: every parse, on each engine."""

    def parse(text, sentence, lexicon=None, dialect=None, start=None):
        return all_parses(parser_from(text, lexicon, dialect, engine), sentence, start)

    return parse
