import pytest
from rest_framework.test import APIClient

from portal.api import tokens


@pytest.fixture
def api(people):
    """`api("trustee")` is a program that holds a token of that person's."""

    def with_token(role):
        return APIClient(headers={"Authorization": f"Bearer {tokens.issue(getattr(people, role), 'Test')}"})

    return with_token
