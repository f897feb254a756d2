"""The account page: email, password and API tokens."""

from typing import Any, cast

from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from hui.accounts import forms
from hui.accounts.models import Token
from hui.accounts.tokens import issue_token


@never_cache
@login_required
def profile(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = forms.TokenForm(request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"form": form, "tokens": user.tokens.order_by("-created_at")}
    if form.is_valid():
        try:
            context["new_token"] = issue_token(user, form.cleaned_data["name"])
            context["form"] = forms.TokenForm()
        except ValidationError as error:
            form.add_error("name", error)
    return render(request, "accounts/profile.html", context)


@require_POST
@login_required
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    if Token.objects.filter(user=cast(User, request.user), pk=token_id).delete()[0]:
        messages.success(request, _("The token no longer works."))
    return redirect("accounts:profile")


@login_required
def change_email(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    data = request.POST if request.method == "POST" else None
    form = forms.EmailForm(user, data=data, initial={"email": user.email})
    if form.is_valid():
        user.email = form.cleaned_data["email"]
        user.save(update_fields=["email"])
        messages.success(request, _("Your email address is saved."))
        return redirect("accounts:profile")
    return render(request, "accounts/change.html", {"form": form, "title": _("Change your email")})


class ChangePassword(views.PasswordChangeView):
    template_name = "accounts/change.html"
    form_class = forms.ChangePasswordForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"title": _("Change your password")}

    def get_success_url(self) -> str:
        messages.success(self.request, _("Your password is changed."))
        return reverse("accounts:profile")
