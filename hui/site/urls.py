from django.urls import path

from hui.site import health, home

app_name = "site"
urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", health.health, name="health"),
]
