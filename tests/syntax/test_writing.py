import errno
import os
import stat

import pytest

from atn_core.base.errors import AtnError
from atn_core.syntax.files import read_source
from atn_core.syntax.writing import write_source
from tests.support import run

OLD = "(s   (pop   'old   t))\n"


@pytest.fixture(params=["alone", "linked"])
def path(request, tmp_path):
    path = tmp_path / "a.atn"
    path.write_text(OLD)
    if request.param == "linked":
        os.link(path, tmp_path / "b.atn")
    return path


def texts(path):
    return {each.name: each.read_text() for each in path.parent.iterdir()}


@pytest.mark.parametrize("new", ["short", "long" * 99])
def test_a_file_keeps_its_links_and_permissions(path, new):
    path.chmod(0o640)
    (path.parent / "soft.atn").symlink_to(path)
    before = texts(path)
    write_source(read_source(str(path.parent / "soft.atn")), new)
    assert texts(path) == dict.fromkeys(before, new)
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


@pytest.mark.skipif(os.name != "posix" or os.geteuid(), reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_file_keeps_its_owner(path, may_give_away, monkeypatch):
    def refuse(*_):
        raise PermissionError

    os.chown(path, 1234, 4321)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    write_source(read_source(str(path)), "new")
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 4321)
    assert set(texts(path).values()) == {"new"}


@pytest.mark.parametrize("mode", [0o444, 0o464])
def test_a_read_only_file_is_refused(path, mode):
    path.chmod(mode)
    done = run("atn", "fmt", path)
    assert (done.returncode, path.read_text()) == (2, OLD)
    assert "a.atn: it is read-only" in done.stderr


def test_a_file_that_changed_meanwhile_is_left(path):
    source = read_source(str(path))
    path.write_text("saved in an editor")
    with pytest.raises(AtnError, match="changed after it was read"):
        write_source(source, "new")
    assert path.read_text() == "saved in an editor"


def test_a_write_that_runs_out_of_room_loses_nothing(path):
    resource = pytest.importorskip("resource")
    before, limits = texts(path), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(AtnError, match="too large"):
            write_source(read_source(str(path)), "x" * 200)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert texts(path) == before


def test_if_the_old_text_cannot_be_put_back_its_copy_is_named(tmp_path, monkeypatch):
    def fsync(descriptor):
        if os.path.samestat(os.fstat(descriptor), path.stat()):
            raise OSError(errno.EIO, "Input/output error")

    path = tmp_path / "a.atn"
    path.write_text(OLD)
    os.link(path, tmp_path / "b.atn")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(AtnError, match="its old text is in") as raised:
        write_source(read_source(str(path)), "new")
    assert read_source(str(raised.value).rpartition(" is in ")[2]).text == OLD
