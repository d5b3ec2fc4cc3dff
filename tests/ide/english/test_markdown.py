import pytest

from atn_core.ide.english.markdown import block, code, plain, without_marks


@pytest.mark.parametrize("text", ["*", "**", "a`b", "`", "x_ [y] \\* <z>", "``` a"])
def test_plain_text_keeps_what_the_markdown_showed(text):
    marked = f"**Bold.** {plain(text)}, {code(text)} or {code(text)}\n\n{block(text)}\n\nend"
    assert without_marks(marked) == f"Bold. {text}, {text} or {text}\n\n{text}\n\nend"
