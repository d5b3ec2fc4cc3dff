import pytest

from tests.ls.editor import Editor


@pytest.fixture(scope="session")
def shared_editor(tmp_path_factory):
    editor = Editor(tmp_path_factory.mktemp("workspace"))
    yield editor
    editor.quit()


@pytest.fixture
def editor(shared_editor, tmp_path):
    """One server for many tests, each in a folder of its own."""
    shared_editor.folder = tmp_path
    yield shared_editor
    for name in list(shared_editor.texts):
        shared_editor.close(name)
    shared_editor.configure({})
    shared_editor.client.messages.clear()
    shared_editor.client.shown_documents.clear()


@pytest.fixture
def start_editor(tmp_path):
    """`start_editor(encoding=…, capabilities=…, options=…)`: a server of the test's own."""
    editors = []

    def start(**arguments):
        editors.append(Editor(tmp_path, **arguments))
        return editors[-1]

    yield start
    for editor in editors:
        editor.quit()
