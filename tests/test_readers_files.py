"""The workflow overwrites nothing that it did not make."""

from pathlib import Path

import pytest

from replication import ROOT, UserError
from replication.files import write
from replication.run import start
from replication.steps import publish, session


@pytest.mark.parametrize("file", ["tables/mine.csv", "settings.json"])
def test_a_readers_folder_is_neither_built_in_nor_shown(tmp_path, file):
    write(tmp_path / "thesis" / file, '{"name": "my own"}')
    with pytest.raises(UserError, match="thesis is in use"):
        session._require_ours_or_unused(tmp_path / "thesis")
    with pytest.raises(UserError, match="is not a results folder"):
        start("05_growth", {"results": str(tmp_path / "thesis")})


def test_empty_interrupted_and_older_results_folders_are_built_in(tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "interrupted/.records").mkdir(parents=True)
    for folder in [*tmp_path.iterdir(), *ROOT.glob("tests/data/format*/*_run")]:
        assert session._require_ours_or_unused(folder) is None


def test_publishing_replaces_its_own_files_and_names_edited_ones(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    copies = [f"paper/{name}" for name in ("stale", "edited", "deleted")]

    def build(text):
        publish.replace(dict.fromkeys(copies, text.encode()))
        return [Path(copy).read_text() for copy in copies]

    assert build("first") == ["first"] * 3
    Path("paper/edited").write_text("my cells")
    Path("paper/deleted").unlink()
    Path("paper/new").write_text("my figure")
    copies.append("paper/new")
    for text in ("second", "third"):
        assert build(text) == [text, "my cells", text, "my figure"]
        named = [line.split()[1] for line in capsys.readouterr().out.splitlines()]
        assert named == ["paper/edited", "paper/new"]

    Path("paper/edited").write_text("first")  # As `git restore` would.
    assert build("fourth")[1] == "fourth"
