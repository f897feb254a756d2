import os

from django.core.wsgi import get_wsgi_application

from hui.operations.bodies import with_whole_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hui.config.settings")
application = with_whole_bodies(get_wsgi_application())
