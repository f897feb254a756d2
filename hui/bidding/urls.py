from django.urls import path, re_path

from hui.bidding import views

app_name = "bidding"
urlpatterns = [
    path("bidding/", views.advice, name="advice"),
    re_path(r"^bidding/schedule\.(?P<kind>csv|xlsx)$", views.advice, name="export"),
]
