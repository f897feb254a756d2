"""One page for every action: show its form, run its service, and go back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from hui.associations.forms.base import ActionForm
from hui.associations.forms.money import AmountForm, DateForm
from hui.associations.pages.access import for_organizers, report, show
from hui.associations.reports.sheet import PeriodSheet
from hui.associations.reports.snapshot import Snapshot

_TARGETS = {
    "period": ("period",),
    "due": ("period", "share"),
    "member": ("member",),
}


@dataclass(frozen=True)
class Action:
    """`title` is also the button's text. `back` names the page that the action belongs to."""

    address: str
    name: str
    service: Callable[..., Any]
    title: Any
    back: str
    form: type[ActionForm] = ActionForm
    explanation: Any = ""
    done: Callable[[Any], str] | None = None
    then: str = ""
    dangerous: bool = False

    def route(self) -> URLPattern:
        @require_http_methods(["GET", "HEAD", "POST"])
        def view(request: HttpRequest, snapshot: Snapshot, **target: int) -> HttpResponse:
            return self._answer(request, snapshot, target)

        address = f"associations/<int:association>/{self.address}"
        return path(address, for_organizers(view), name=self.name)

    def _answer(
        self, request: HttpRequest, snapshot: Snapshot, target: dict[str, int]
    ) -> HttpResponse:
        subject = _subject(snapshot, target)
        entry = subject.get("entry")
        numbers = {"period": entry.period, "share": entry.share} if entry else target
        back = _address(snapshot, self.back, numbers)
        sent = (request.POST, request.FILES) if request.method == "POST" else ()
        form = self.form(*sent, snapshot=snapshot, target=target)
        status = 400 if sent else 200
        if form.is_valid():
            try:
                actor = request.user.get_username()
                result = self.service(
                    snapshot.association, actor=actor, **form.arguments(), **target
                )
            except ValidationError as error:
                status = report(form, error)
            else:
                messages.success(request, self.done(result) if self.done else _("Done."))
                return redirect(_address(snapshot, self.then, numbers) if self.then else back)
        if sent and "HX-Request" in request.headers:
            messages.error(
                request, " ".join(str(text) for texts in form.errors.values() for text in texts)
            )
            return HttpResponse(headers={"HX-Refresh": "true"})
        if "period" in target and issubclass(self.form, AmountForm | DateForm):
            sheet = PeriodSheet(snapshot, target["period"])
            subject |= {"sheet": sheet, "due": sheet.dues[target.get("share", 1) - 1]}
        return show(
            request, snapshot, "action", status, action=self, form=form, back=back, **subject
        )


def _subject(snapshot: Snapshot, target: dict[str, int]) -> dict[str, Any]:
    """What the numbers in the address stand for. A number that names nothing is a 404."""
    finders: dict[str, Callable[[int], Any]] = {
        "period": snapshot.period,
        "share": snapshot.share,
        "member": snapshot.member,
        "entry": snapshot.entry,
    }
    return {name: finders[name](number) for name, number in target.items() if name in finders}


def _address(snapshot: Snapshot, page: str, numbers: dict[str, int]) -> str:
    if page == "list":
        return reverse("associations:list")
    arguments = [snapshot.association.pk, *(numbers[name] for name in _TARGETS.get(page, ()))]
    anchor = f"#share-{numbers['share']}" if page == "period" and "share" in numbers else ""
    return reverse(f"associations:{page}", args=arguments) + anchor
