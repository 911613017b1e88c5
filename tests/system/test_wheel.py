"""The wheel, installed on its own beside this environment's libraries."""

import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from tests.system import portal_process

pytestmark = pytest.mark.system

FILES = {
    "accounts.csv": "reference,period_end,turnover,pre_tax_profit\nMILL,2017-12-31,9000000,400000\n",
    "schemes.csv": "scheme,name,structure\nALPHA,Alpha Scheme,single\n",
    "employers.csv": "scheme,reference,members\nALPHA,MILL,100\n",
}
STATIC = [
    "css/base.css",
    "admin/js/autocomplete.js",
    "drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js",
]


def test_the_wheel_works_outside_the_checkout(sqlite_portal, monkeypatch):
    portal, checkout = sqlite_portal, Path(__file__).resolve().parents[2]
    installed, pip = portal.folder / "installed", [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", portal.folder, checkout], check=True
    )
    [wheel] = portal.folder.glob("*.whl")
    subprocess.run([*pip, "install", "--no-deps", "--no-index", "--target", installed, wheel], check=True)
    monkeypatch.setattr(portal_process, "MANAGE", [installed / "bin" / "pension-portal"])
    portal.environment["PYTHONPATH"] = str(installed)
    for name, text in (FILES | {"outcomes.csv": "probability,insolvent\n0.01,0\n0.2,1\n"}).items():
        (portal.folder / name).write_text(text)

    assert "MILL" in portal.run("score", "accounts.csv").stdout
    assert "ALPHA" in portal.run("levy", *FILES, "--levy-year", "2019-20", "--format", "csv").stdout
    portal.run("what_if", "accounts.csv", "--reference", "MILL", "--out", "mill.xlsx")
    portal.run("validate", "outcomes.csv")
    assert (portal.folder / "mill.xlsx").exists()
    assert not portal.data.exists()

    assert portal.python("import scoring; print(scoring.__file__)").startswith(str(installed))
    with httpx.Client(base_url=portal.start().url, trust_env=False, timeout=60) as web:
        assert "Sign in" in web.get("/account/login/").text
        assert [web.get(f"/static/{name}").status_code for name in STATIC] == [200] * len(STATIC)
