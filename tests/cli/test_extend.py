from click.testing import CliRunner

from atn_core.cli.extend import command
from tests.support import TUTORIAL_GRAMMAR, TUTORIAL_LEXICON

LANDED = "the pilot landed on the plane"


def test_a_sentence_changes_the_grammar_and_the_lexicon_once(tmp_path):
    grammar, lexicon = tmp_path / "g.atn", tmp_path / "g.dic"
    grammar.write_text(TUTORIAL_GRAMMAR)
    lexicon.write_text(TUTORIAL_LEXICON)

    def extend(*arguments):
        return CliRunner().invoke(command, [str(grammar), *arguments])

    assert "+(on prep *)" in extend(LANDED, "--diff").output
    assert "a test rejects" in str(extend("the pilot landed the plane").exception)
    assert (grammar.read_text(), lexicon.read_text()) == (TUTORIAL_GRAMMAR, TUTORIAL_LEXICON)
    assert "(PP (PREP ON) (NP THE PLANE))" in extend(LANDED, "--new", "pp").output
    assert "(pp (cat prep t" in grammar.read_text()
    assert "accepts this sentence already" in extend(LANDED).output
