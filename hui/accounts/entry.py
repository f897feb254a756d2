"""The pages that let someone in: sign-up, log-in and password reset."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, views
from django.contrib.auth.forms import PasswordResetForm
from django.core.exceptions import NON_FIELD_ERRORS
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext as _
from django.views.generic import FormView

from hui.accounts import forms
from hui.accounts.logins import TooManyAttemptsError, count_attempt
from hui.api.throttling import client_of


class _Entrance(views.RedirectURLMixin, FormView):  # type: ignore[type-arg]
    def get_default_redirect_url(self) -> str:
        try:
            return reverse("associations:list")
        except NoReverseMatch:
            return reverse("accounts:profile")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        shared = {"next": self.get_redirect_url(), "signup_open": settings.HUI_SIGNUP}
        return super().get_context_data(**kwargs) | shared

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        for error in form.errors.as_data().get(NON_FIELD_ERRORS, []):
            if isinstance(error, TooManyAttemptsError):
                response.status_code = 429
                response["Retry-After"] = error.seconds
        return response


class LogIn(_Entrance, views.LoginView):
    template_name = "accounts/login.html"
    form_class = forms.LogInForm


class SignUp(_Entrance):
    template_name = "accounts/signup.html"
    form_class = forms.SignUpForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.HUI_SIGNUP:
            context = {"next": self.get_redirect_url()}
            return render(request, "accounts/closed.html", context, status=403)
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: forms.SignUpForm) -> HttpResponse:
        try:
            count_attempt(f"signup:{client_of(self.request)}", 50)
            user = form.save(commit=False)
            with transaction.atomic():
                user.save()
        except TooManyAttemptsError as error:
            form.add_error(None, error)
        except IntegrityError:
            form.add_error("username", _("That username was taken just now. If by you, log in."))
        else:
            login(self.request, user)
            return HttpResponseRedirect(self.get_success_url())
        return self.form_invalid(form)


class AskForReset(_Entrance):
    template_name = "accounts/forgotten.html"
    form_class = PasswordResetForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"sends_email": settings.HUI_SENDS_EMAIL}

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        if not settings.HUI_SENDS_EMAIL:
            return self.form_invalid(form)
        try:
            count_attempt(f"reset:{client_of(self.request)}", 20)
            count_attempt(f"reset:{form.cleaned_data['email'].casefold()}", 3)
        except TooManyAttemptsError as error:
            form.add_error(None, error)
            return self.form_invalid(form)
        # The link's host comes from the settings, never from the request.
        site = urlsplit(settings.HUI_URL)
        form.save(
            domain_override=site.netloc,
            use_https=site.scheme == "https",
            subject_template_name="accounts/reset_subject.txt",
            email_template_name="accounts/reset_email.txt",
        )
        messages.success(
            self.request,
            _("If an account has that address, a link is on its way. Look in the spam folder too."),
        )
        return redirect("accounts:login")


class Reset(views.PasswordResetConfirmView):
    template_name = "accounts/reset.html"
    form_class = forms.NewPasswordForm
    post_reset_login = True

    def get_success_url(self) -> str:
        messages.success(self.request, _("Your password is changed."))
        return reverse("accounts:profile")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None
