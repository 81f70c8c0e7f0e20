"""NetBox's settings: loopback only, with every outbound feature off."""

import os

ALLOWED_HOSTS = ["127.0.0.1"]
DATABASES = {
    "default": {
        "NAME": "netbox",
        "USER": "netbox",
        "PASSWORD": os.environ["PGPASSWORD"],
        "HOST": "127.0.0.1",
        "PORT": int(os.environ["PGPORT"]),
        "CONN_MAX_AGE": 300,
    }
}
REDIS = {
    use: {"HOST": "127.0.0.1", "PORT": int(os.environ["REDIS_PORT"]), "DATABASE": number}
    for number, use in enumerate(("tasks", "caching"))
}
SECRET_KEY = "for tests only " * 4
API_TOKEN_PEPPERS = {1: SECRET_KEY}

ISOLATED_DEPLOYMENT = True
CENSUS_REPORTING_ENABLED = False
COPILOT_ENABLED = False
RELEASE_CHECK_URL = None
SENTRY_ENABLED = False
