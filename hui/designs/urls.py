from django.urls import path, re_path

from hui.designs import tables, views

app_name = "designs"
urlpatterns = [
    path("design/", views.designer, name="designer"),
    path("design/print/", views.printed, name="printed"),
    re_path(r"^design/schedule\.(?P<kind>csv|xlsx)$", views.export, name="export"),
    path("tables/", tables.tables, name="tables"),
    re_path(r"^tables/table\.(?P<kind>csv|xlsx)$", tables.tables, name="table-export"),
]
