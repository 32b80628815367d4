"""The REST API: tokens, limits and its OpenAPI schema."""

from midline import environment

API_APPS = ["rest_framework", "knox", "drf_spectacular", "drf_spectacular_sidecar"]

KNOX_TOKEN_MODEL = "studies.Token"
MIGRATION_MODULES = {"knox": None}  # they would make a table for the model that ours replaces
API_REQUESTS_PER_MINUTE = environment.number("API_REQUESTS_PER_MINUTE", 3000)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["studies.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["studies.api.authentication.TokenAllows"],
    "DEFAULT_THROTTLE_CLASSES": ["studies.api.authentication.AccountThrottle"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "studies.api.parsing.AnyAccept",
    "DEFAULT_PARSER_CLASSES": [
        "studies.api.parsing.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "studies.api.pagination.AfterId",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "studies.api.schema.Schema",
    "EXCEPTION_HANDLER": "studies.api.errors.error_response",
    "NUM_PROXIES": environment.number("PROXIES", 1) if environment.text("URL").startswith("https") else 0,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Midline",
    "VERSION": "1",
    "DESCRIPTION": (
        "Make a personal token under “Account” and send it as `Authorization: Token …`. "
        "Children are named by their code. A statistician gets no dates, notes, file names or messages."
    ),
    "SCHEMA_PATH_PREFIX": r"/api/v1(/studies/\{slug\}(?=/.))?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "GET_LIB_DOC_EXCLUDES": "studies.api.schema.undescribed",
    "POSTPROCESSING_HOOKS": [],  # choices stay beside their fields, where they are easier to read
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
