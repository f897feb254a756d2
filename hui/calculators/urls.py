from django.urls import path

from hui.calculators import views

app_name = "calculators"
urlpatterns = [
    path("calculators/", views.index, name="index"),
    path("calculators/<slug:slug>/", views.calculate, name="calculate"),
]
