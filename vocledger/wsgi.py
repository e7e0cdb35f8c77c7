import gc
import os

from django.core.wsgi import get_wsgi_application

from ledger.background import start_scheduler
from vocledger.chunked import taking_chunked_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "vocledger.settings")

application = taking_chunked_bodies(get_wsgi_application())
# Spares requests the garbage collector's long passes over Django itself, and over each recompute's short-lived sums.
gc.freeze()
gc.set_threshold(20_000, 20, 20)
start_scheduler()
