from django.urls import path

from hui.designs.api import DesignView

urlpatterns = [path("designs/", DesignView.as_view(), name="api-designs")]
