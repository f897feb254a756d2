from django.urls import path

from hui.calculators.api import view_for
from hui.calculators.topics import CALCULATORS

urlpatterns = [
    path(f"calculators/{slug}/", view_for(calculator).as_view(), name=f"api-calculator-{slug}")
    for slug, calculator in CALCULATORS.items()
]
