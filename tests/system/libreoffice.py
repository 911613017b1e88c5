import shutil
import subprocess

from openpyxl import load_workbook

from tests.system.services import missing


def recalculated(workbooks, folder):
    """Each openpyxl workbook, with the values that LibreOffice works out. Saving drops those that it had."""
    program = shutil.which("soffice") or missing("LibreOffice's soffice on PATH")
    paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for workbook, path in zip(workbooks, paths, strict=True):
        workbook.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [load_workbook(folder / "out" / path.name, data_only=True) for path in paths]
