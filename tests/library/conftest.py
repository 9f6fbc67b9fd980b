import pandas as pd
import pytest

from ecfpaper import read_curves


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, *arguments, **options):
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        path = tmp_path / "my \"curves\" 'é'.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_curves(path, *arguments, **options)

    return write_and_read
