import pytest
from django.contrib.auth.models import User
from django.test import Client
from rest_framework.test import APIClient

from hui.accounts.tokens import issue_token


@pytest.fixture
def mei(db):
    return User.objects.create_user("mei", password="lantern street 8")


@pytest.fixture
def stranger(db):
    return User.objects.create_user("stranger")


@pytest.fixture
def browser(mei):
    client = Client()
    client.force_login(mei)
    return client


@pytest.fixture
def program(mei):
    return APIClient(headers={"Authorization": f"Bearer {issue_token(mei)}"})
