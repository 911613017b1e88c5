from tests.schemes.companies_house.conftest import house  # noqa: F401
