import pytest
from django.contrib.auth.models import Group, User


@pytest.fixture
def auditor(db, client):
    """A client logged in as a member of the Auditors group."""
    user = User.objects.create_user("auditor", is_staff=True)
    user.groups.add(Group.objects.get(name="Auditors"))
    client.force_login(user)
    return client
