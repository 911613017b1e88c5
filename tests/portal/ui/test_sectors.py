import pytest

from portal.ui.sectors import sector


@pytest.mark.parametrize(("code", "name"), [("17120", "Manufacturing"), ("85310", "Education"), ("", "")])
def test_a_sic_code_gives_its_sector(code, name):
    assert sector(code) == name
