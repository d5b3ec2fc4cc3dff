import pytest

from tests.ls.debug.client import Client
from tests.ls.hosts.commands import ADAPTERS


@pytest.fixture(params=ADAPTERS)
def client(tmp_path, request):
    client = Client(tmp_path, request.param)
    yield client
    assert client.close() == (0, "")
