"""Make API tokens, and find whose a token is."""

import contextlib
import hashlib
import secrets

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import OperationalError, connection
from django.utils import timezone
from django.utils.translation import gettext as _

from hui.accounts.models import Token

__all__ = ["MAX_TOKENS", "PREFIX", "issue_token", "token_owner"]

PREFIX = "hui_"
MAX_TOKENS = 100

_USER_FIELDS = ["id", "is_superuser", "username", "first_name", "last_name", "is_staff"]
# Every API call runs this, and the ORM takes longer to write it than the database to answer it.
_OWNER = (
    f"SELECT t.last_used_on, {', '.join(f'u.{name}' for name in _USER_FIELDS)}, u.is_active "
    "FROM accounts_token t JOIN auth_user u ON u.id = t.user_id "
    "WHERE t.digest = %s AND u.is_active"
)


def issue_token(user: User, name: str = "") -> str:
    """A new token. It cannot be shown again."""
    if Token.objects.filter(user=user).count() >= MAX_TOKENS:
        raise ValidationError(
            _("An account can have %(limit)d tokens. Revoke one first.") % {"limit": MAX_TOKENS}
        )
    secret = PREFIX + secrets.token_urlsafe(32)
    Token.objects.create(user=user, name=name, digest=_digest(secret), ending=secret[-4:])
    return secret


def token_owner(secret: str) -> User | None:
    digest = _digest(secret)
    with connection.cursor() as cursor:
        cursor.execute(_OWNER, [digest])
        row = cursor.fetchone()
    if row is None:
        return None
    today = timezone.now().date()
    if row[0] != today:
        # The books can still be read when the disk is full.
        with contextlib.suppress(OperationalError):
            Token.objects.filter(digest=digest).update(last_used_on=today)
    return User.from_db(connection.alias, [*_USER_FIELDS, "is_active"], row[1:])


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
