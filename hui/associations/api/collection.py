"""The routes that have no association yet, and the downloads."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from hui.api.parsing import ExactJSONParser
from hui.associations.api import replies, requests
from hui.associations.api.routing import Handler, find, given, shown
from hui.associations.models import Association
from hui.associations.portability import downloads
from hui.associations.portability.importing import MAX_BYTES, import_association
from hui.associations.services import organizers, terms

_SHAPE = replies.AssociationSerializer


class ExportParser(ExactJSONParser):
    max_bytes = MAX_BYTES


@extend_schema(summary="The associations that you keep", responses=_SHAPE(many=True))
def listing(view: Any, request: Request) -> Response:
    kept = organizers.kept_by(cast(User, request.user))
    return Response(shown(_SHAPE, kept, request, None, many=True))


@extend_schema(
    summary="Create a draft", request=requests.NewAssociationSerializer, responses={201: _SHAPE}
)
def create(view: Any, request: Request) -> Response:
    arguments = given(requests.NewAssociationSerializer, request)
    return _created(request, terms.create_association(cast(User, request.user), **arguments))


@extend_schema(summary="Import a JSON export", request=OpenApiTypes.OBJECT, responses={201: _SHAPE})
def import_export(view: Any, request: Request) -> Response:
    return _created(request, import_association(cast(User, request.user), request.data))


@extend_schema(
    summary="Become a co-organizer", request=requests.InvitationAnswerSerializer, responses=_SHAPE
)
def accept(view: Any, request: Request) -> Response:
    secret = given(requests.InvitationAnswerSerializer, request)["secret"]
    association = organizers.invited_to(secret)
    organizers.accept_invitation(association, user=cast(User, request.user), secret=secret)
    return Response(shown(_SHAPE, association, request, association))


def download(kind: str, media_type: str) -> Handler:
    content = OpenApiTypes.OBJECT if kind == "json" else OpenApiTypes.BINARY

    @extend_schema(summary=f"Export everything as {kind}", responses={(200, media_type): content})
    def handler(view: Any, request: Request, association: int) -> HttpResponse:
        return downloads.download(find(request, association), kind)

    return handler


def _created(request: Request, association: Association) -> Response:
    address = reverse("api-association-detail", args=[association.pk])
    return Response(
        shown(_SHAPE, association, request, association), 201, headers={"Location": address}
    )
