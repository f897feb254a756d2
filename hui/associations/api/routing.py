"""Turn a report or a service into a route. Every route finds its association in the same way."""

from collections.abc import Callable, Sequence
from typing import Any, cast

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import Http404
from django.urls import URLPattern, path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from hui.accounts.api import Conflict, TokenView
from hui.associations.addresses import public_addresses
from hui.associations.models import Association
from hui.associations.reports.snapshot import Snapshot
from hui.associations.services import organizers
from hui.associations.services.locking import ConflictError

Handler = Callable[..., Any]
Shape = type[Serializer[Any]]


class AssociationView(TokenView):
    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, ConflictError):
            exc = Conflict(exc.messages[0])
        elif isinstance(exc, ValidationError) and set(getattr(exc, "error_dict", ())) & set(
            self.kwargs
        ):
            exc = Http404()
        return super().handle_exception(exc)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response["Cache-Control"] = "no-store"
        return super().finalize_response(request, response, *args, **kwargs)


def route(
    address: str, name: str, parsers: Sequence[type[BaseParser]] = (), **handlers: Handler
) -> URLPattern:
    for method, handler in handlers.items():
        operation = f"associations_{name.replace('-', '_')}_{method}"
        extend_schema(operation_id=operation, tags=["associations"])(handler)
    extra = {"parser_classes": parsers} if parsers else {}
    view = cast(type[AssociationView], type("View", (AssociationView,), {**handlers, **extra}))
    return path(f"associations/{address}", view.as_view(), name=f"api-association-{name}")


def find(request: Request, association: int) -> Association:
    return organizers.find(cast(User, request.user), association)


def given(shape: Shape | None, request: Request, data: Any = None) -> dict[str, Any]:
    if shape is None:
        return {}
    fields = shape(
        data=request.data if data is None else data,
        partial=request.method == "PATCH",
        context={"request": request},
    )
    fields.is_valid(raise_exception=True)
    return dict(fields.validated_data)


def shown(
    shape: Shape, value: Any, request: Request, association: Association | None, many: bool = False
) -> Any:
    context = {"request": request, "association": association}
    return shape(context=context, many=many).to_representation(value)


def reading(
    summary: str,
    shape: Shape,
    report: Callable[..., Any],
    *,
    many: bool = False,
    query: Shape | None = None,
    with_links: bool = False,
) -> Handler:
    """`report` takes a snapshot, then the numbers in the address and the query's parameters."""

    @extend_schema(summary=summary, responses=shape(many=many), parameters=[query] if query else [])
    def handler(view: TokenView, request: Request, association: int, **target: Any) -> Response:
        found = find(request, association)
        target |= given(query, request, request.query_params)
        if with_links:
            target["address_of"] = public_addresses(request)
        return Response(shown(shape, report(Snapshot(found), **target), request, found, many))

    return handler


def writing(
    summary: str,
    service: Callable[..., Any],
    takes: Shape | None,
    gives: Shape | None,
    *,
    status: int = 200,
    many: bool = False,
) -> Handler:
    status = status if gives else 204
    # Only a PATCH's fields depend on the request, so the others are built once.
    reader = takes() if takes else None

    @extend_schema(summary=summary, request=takes, responses={status: gives and gives(many=many)})
    def handler(view: TokenView, request: Request, association: int, **target: Any) -> Response:
        found = organizers.find(cast(User, request.user), association, locking=True)
        with timezone.override(found.zone):
            reusable = reader if request.method == "POST" else None
            arguments = reusable.run_validation(request.data) if reusable else given(takes, request)
        result = service(found, actor=request.user.get_username(), **target, **arguments)
        return Response(gives and shown(gives, result, request, found, many), status)

    return handler
