from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from hui.designs import summary
from hui.designs.forms import DesignForm

_EXAMPLE = {"seats": "6", "pot": "60,000", "interval": "6m", "rate": "6"}


@require_safe
@vary_on_headers("HX-Target")
def home(request: HttpRequest) -> HttpResponse:
    form = DesignForm({name: request.GET.get(name, value) for name, value in _EXAMPLE.items()})
    context = {"form": form, "verdict": form.is_valid() and summary.verdict(form.proposal)}
    live = request.headers.get("HX-Target") == "example"
    return render(request, "site/example.html" if live else "site/home.html", context)
