import sys
from copy import copy

from django.core.management import call_command

from schemes import progress
from tests.schemes.intake.filings.builder import filing
from tests.schemes.intake.reading import read


def test_reading_counts_rows_and_filings():
    seen = []
    with progress.watching(lambda now: seen.append(copy(now))):
        progress.begin("Reading")
        read("reference,name\nA,Alder\nB,Birch\n", filing())

    assert seen[-1] == progress.Progress("Reading", 3, None)


def test_load_shows_progress_only_on_a_terminal(db, tmp_path, capsys, monkeypatch):
    (path := tmp_path / "names.csv").write_text("reference,name\nA,Alder\n")
    call_command("load", str(path), "--dry-run")
    assert capsys.readouterr().err == ""

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    call_command("load", str(path), "--wait")
    shown = capsys.readouterr().err
    assert "Storing" in shown
    assert "Scoring" in shown
