"""Fill a blank database with copies of the demo association, each with its own organizer.

Run as `hui shell -c "from benchmarks.load.seeding import seed; seed(COUNT, FILE)"`.
"""

import json
from pathlib import Path

from django.apps import apps
from django.contrib.auth.models import User
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.test import Client

from hui.accounts.tokens import issue_token
from hui.associations.demo import create_demo
from hui.associations.models import Association, Member
from hui.ledger.models import Entry


def seed(count, file):
    """Writes to `file` what each organizer and one of their members would hold."""
    create_demo(User.objects.create_user("organizer"))
    before = _bytes_used()
    tables = [User] + [
        model
        for app in ("associations", "ledger")
        for model in apps.get_app_config(app).get_models()
    ]
    strides = {model: model.objects.aggregate(top=models.Max("pk"))["top"] or 0 for model in tables}
    with transaction.atomic(), connection.cursor() as cursor:
        for model in tables:
            cursor.execute(_copying(model, strides, count - 1))
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)
    size = _bytes_used() - before

    links = {one.association_id: one.link_path for one in Member.objects.filter(number=3)}
    visitors = []
    with transaction.atomic():
        pairs = zip(Association.objects.order_by("pk"), User.objects.order_by("pk"), strict=True)
        for association, user in pairs:
            browser = Client()
            browser.force_login(user)
            visitors.append(
                {
                    "id": association.pk,
                    "page": association.get_absolute_url(),
                    "link": links[association.pk],
                    "token": issue_token(user),
                    "session": browser.cookies["sessionid"].value,
                }
            )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    facts = {"visitors": visitors, "entries": Entry.objects.count(), "bytes": size}
    Path(file).write_text(json.dumps(facts))


def _copying(model, strides, copies):
    """Copy n has its keys moved n strides on, and n added to whatever else must be unique."""
    columns, values = [], []
    for field in model._meta.concrete_fields:
        column = connection.ops.quote_name(field.column)
        columns.append(column)
        if field.primary_key or field.is_relation:
            values.append(f"{column} + n * {strides[field.related_model or model]}")
        else:
            values.append(f"{column} || n" if field.unique else column)
    table = model._meta.db_table
    return (
        "WITH RECURSIVE copies(n) AS "
        f"(SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {copies}) "
        f"INSERT INTO {table} ({', '.join(columns)}) "
        f"SELECT {', '.join(values)} FROM copies, {table} ORDER BY n, id"
    )


def _bytes_used():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_database_size(current_database())"
            if connection.vendor == "postgresql"
            else "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        )
        return cursor.fetchone()[0]
