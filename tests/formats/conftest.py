from itertools import count

import molumen
import pytest


@pytest.fixture
def opened(tmp_path):
    """Reads text or bytes as a file, by default with a name that says nothing of its format."""
    numbers = count()

    def read(content, name=None, **options):
        path = tmp_path / (name or f"file-{next(numbers)}")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return molumen.read(path, **options)

    return read
