import pytest


@pytest.fixture
def project(tmp_path, monkeypatch):
    """`project({name: text or bytes})` writes files in a folder that is the current one."""
    folder = tmp_path / "deep" / "down" / "my café"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)

    def write(files):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content if type(content) is bytes else content.encode())

    return write
