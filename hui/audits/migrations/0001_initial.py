import django.core.serializers.json
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import hui.audits.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ParkedTable",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("packed", models.BinaryField()),
                ("parked", models.DateTimeField(db_index=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Rule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(blank=True, unique=True, verbose_name="number"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "family",
                    models.CharField(
                        choices=[
                            ("lun", "Seats fixed in advance (輪會)"),
                            ("suojin", "Drawn, shrinking payments (縮金會)"),
                            ("duiji", "Drawn, growing pot (堆積會)"),
                            ("other", "Other"),
                        ],
                        default="other",
                        max_length=10,
                        verbose_name="family",
                    ),
                ),
                (
                    "syndicated",
                    models.BooleanField(default=False, verbose_name="sponsored form (總式)"),
                ),
                (
                    "months_per_period",
                    models.JSONField(blank=True, default=list, verbose_name="months per period"),
                ),
                (
                    "period_assumed",
                    models.BooleanField(default=False, verbose_name="the period is assumed"),
                ),
                ("place", models.CharField(blank=True, max_length=200, verbose_name="place")),
                ("source", models.CharField(blank=True, max_length=200, verbose_name="source")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("legible", "Legible"),
                            ("repaired", "Text restored"),
                            ("inferred", "Partly inferred"),
                            ("lost", "Lost"),
                            ("entered", "Entered here"),
                        ],
                        default="entered",
                        max_length=10,
                        verbose_name="state of the table",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=5000, verbose_name="notes")),
                (
                    "published",
                    models.BooleanField(
                        default=False, verbose_name="shown in the public catalogue"
                    ),
                ),
                ("net", models.JSONField(blank=True, null=True, verbose_name="table")),
                ("receipts", models.JSONField(blank=True, default=list, verbose_name="pots")),
                ("pot", models.CharField(blank=True, max_length=320, verbose_name="pot")),
                ("seats", models.PositiveSmallIntegerField(default=0, verbose_name="seats")),
                (
                    "sponsor_seats",
                    models.JSONField(blank=True, default=list, verbose_name="sponsors' seats"),
                ),
                (
                    "spread_excludes",
                    models.JSONField(
                        default=hui.audits.models._organizer_only,
                        verbose_name="seats left out of the spread",
                    ),
                ),
                ("printed", models.JSONField(blank=True, editable=False, null=True)),
                ("disagreements", models.JSONField(default=list, editable=False)),
                ("periods", models.PositiveSmallIntegerField(editable=False, null=True)),
                (
                    "fair_rate",
                    models.FloatField(
                        db_index=True, editable=False, null=True, verbose_name="fair rate"
                    ),
                ),
                ("spread", models.FloatField(editable=False, null=True, verbose_name="spread")),
                ("spread_share", models.FloatField(db_index=True, editable=False, null=True)),
                ("organizer_gain", models.FloatField(editable=False, null=True)),
                (
                    "losers",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("early", "Early seats"),
                            ("middle", "Middle seats"),
                            ("late", "Late seats"),
                            ("both_ends", "Both ends"),
                        ],
                        editable=False,
                        max_length=10,
                        verbose_name="who loses",
                    ),
                ),
            ],
            options={
                "verbose_name": "rule",
                "verbose_name_plural": "rules",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Shipment",
            fields=[
                ("number", models.PositiveIntegerField(primary_key=True, serialize=False)),
                ("digest", models.CharField(max_length=64)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("edited", models.DateTimeField(auto_now_add=True)),
                (
                    "before",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder),
                ),
                (
                    "editor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="audits.rule",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "default_permissions": (),
            },
        ),
    ]
