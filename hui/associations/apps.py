from django.apps import AppConfig
from django.utils.translation import pgettext_lazy


class AssociationsConfig(AppConfig):
    name = "hui.associations"
    verbose_name = pgettext_lazy("model", "Associations")
