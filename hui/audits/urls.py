from django.urls import path

from hui.audits import catalogue, pages

app_name = "audits"
urlpatterns = [
    path("audit/", pages.new, name="new"),
    path("audit/table/", pages.table, name="table"),
    path("rules/", catalogue.index, name="catalogue"),
    path("rules/overview/", catalogue.findings, name="overview"),
    path("rules/<int:number>/", catalogue.rule, name="rule"),
]
