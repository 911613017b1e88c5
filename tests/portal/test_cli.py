import os
import stat

import pytest

from portal import cli


@pytest.fixture
def run(monkeypatch, tmp_path):
    def run(*arguments, command=lambda arguments: None):
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", {"PORTAL_DATA_DIR": str(tmp_path / "data")})
            patch.setattr("sys.argv", ["manage.py", *arguments])
            patch.setattr(cli, "execute_from_command_line", command)
            cli.main()

    return run


def test_the_demo_leaves_the_real_data_folder_private(run, tmp_path):
    run("serve", "--demo")

    assert [stat.S_IMODE((tmp_path / each).stat().st_mode) for each in ("data", "data/demo")] == [0o700] * 2


def test_output_that_nobody_reads_ends_without_a_traceback(run, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        monkeypatch.setattr("sys.stdout", pipe)
        with pytest.raises(SystemExit, match="141"):
            run("score", command=pipe.writelines)
