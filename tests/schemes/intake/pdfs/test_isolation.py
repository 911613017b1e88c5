"""Whatever the reader does, the process that asked gets a filing or a refusal."""

import subprocess
import sys

import pytest

from schemes.intake import limits
from schemes.intake.batch import IntakeError
from schemes.intake.pdfs import isolation
from tests.system.portal_process import eventually, is_running

STAND_IN = """
import os, sys, time, types
from schemes.intake.pdfs import child

def read_pdf(name, content, reference, on_progress):
    {body}

sys.modules["schemes.intake.pdfs.reader"] = types.SimpleNamespace(read_pdf=read_pdf)
child.main()
"""


@pytest.fixture
def reader(tmp_path, monkeypatch):
    """Puts a line of code in the place of the reader, inside the real child."""

    def does(body):
        (tmp_path / "stand_in.py").write_text(STAND_IN.format(body=body))
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))
        monkeypatch.setattr(isolation, "CHILD", "stand_in")

    return does


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("os.abort()", "it may be damaged"),
        ("print('noise'); os.write(3, b'not a report\\n'); time.sleep(600)", "it may be damaged"),
        pytest.param(
            "bytearray(3 * 2**30)",
            "more than 2,048 MB of memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's memory"),
        ),
    ],
)
def test_a_crash_or_a_glut_is_a_refusal_that_names_the_file(reader, body, cause):
    reader(body)

    with pytest.raises(IntakeError, match=rf"a\.pdf: .*{cause}"):
        isolation.read_pdf_apart("a.pdf", b"%PDF")


def test_a_reader_that_stalls_is_stopped(reader, monkeypatch):
    reader("time.sleep(600)")
    monkeypatch.setattr(limits, "LONGEST_PDF_SECONDS", 1)

    with pytest.raises(IntakeError, match="was stopped after"):
        isolation.read_pdf_apart("a.pdf", b"%PDF" * 10**6)


def test_progress_comes_back_and_no_secret_goes_out(reader, monkeypatch):
    reader("on_progress(len(content), 'DATABASE_URL' in os.environ); os._exit(0)")
    monkeypatch.setenv("DATABASE_URL", "postgres://secret")
    heard = []

    with pytest.raises(IntakeError):
        isolation.read_pdf_apart("a.pdf", b"%PDF\n\n", on_progress=lambda *pages: heard.append(pages))
    assert heard == [(6, 0)]


def test_the_child_ends_when_its_parent_is_killed(reader):
    reader("on_progress(os.getpid(), 0); time.sleep(600)")
    code = (
        "from schemes.intake.pdfs import isolation; isolation.CHILD = 'stand_in'\n"
        "isolation.read_pdf_apart('a.pdf', b'%PDF', None, lambda pid, _: print(pid, flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        parent.kill()

    assert eventually(lambda: not is_running(child))
