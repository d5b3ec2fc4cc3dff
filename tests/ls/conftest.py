import pytest

from tests.ls.editor import Editor
from tests.ls.hosts.commands import SERVERS


@pytest.fixture(scope="session", params=SERVERS)
def host(request):
    return request.param


@pytest.fixture(scope="session")
def shared_editor(tmp_path_factory, host):
    editor = Editor(tmp_path_factory.mktemp("workspace"), host=host)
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
def start_editor(tmp_path, host):
    """`start_editor(encoding=…, capabilities=…, options=…)`: a server of the test's own."""
    editors = []

    def start(**arguments):
        editors.append(Editor(tmp_path, host=host, **arguments))
        return editors[-1]

    yield start
    for editor in editors:
        editor.quit()
