"""The site's address, and what follows from it for hosts, cookies and TLS."""

from urllib.parse import urlsplit

from csp.constants import NONE, SELF, UNSAFE_INLINE

from midline import environment
from midline.errors import CommandError
from midline.static import plotly_style_hashes

SITE_URL = environment.text("URL", "http://127.0.0.1:8000").rstrip("/")
_address = urlsplit(SITE_URL)
if _address.scheme not in ("http", "https") or not _address.hostname or _address.path:
    raise CommandError("MIDLINE_URL must be an address without a path, such as https://midline.example.org.")
_LOOPBACK = ["127.0.0.1", "localhost", "[::1]"]
_host = f"[{_address.hostname}]" if ":" in _address.hostname else _address.hostname

ALLOWED_HOSTS = [_host, *_LOOPBACK]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
CSRF_FAILURE_VIEW = "frontend.errors.csrf_failure"
LOOPBACK_ONLY = _host in _LOOPBACK

if _address.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    ALLAUTH_TRUSTED_PROXY_COUNT = environment.number("PROXIES", 1)  # or rate limits would see one address only
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _address.netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^metrics$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
elif LOOPBACK_ONLY:
    # These four ask for TLS, which traffic that never leaves the machine can do without.
    SILENCED_SYSTEM_CHECKS = ["security.W004", "security.W008", "security.W012", "security.W016"]

METRICS_TOKEN = environment.text("METRICS_TOKEN")

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF, *plotly_style_hashes()],
        "style-src-attr": [UNSAFE_INLINE],  # Plotly draws with them
        "img-src": [SELF, "data:", "blob:"],
        "font-src": [SELF],
        "connect-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}
