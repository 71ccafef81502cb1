import pytest
from molumen.dataset import read


@pytest.fixture
def opened(tmp_path):
    """Reads a text as a file, whose name says nothing of its format."""

    def open_text(text, name="file", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read(tmp_path / name, **options)

    return open_text
