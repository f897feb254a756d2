"""The base of the routes that store nothing and need no login."""

from rest_framework.permissions import AllowAny
from rest_framework.views import APIView

from hui.api.rendering import QuickJSONRenderer
from hui.api.throttling import ClientThrottle


class PublicView(APIView):
    authentication_classes = ()
    permission_classes = (AllowAny,)
    renderer_classes = (QuickJSONRenderer,)
    throttle_classes = (ClientThrottle,)
