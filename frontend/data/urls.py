from django.urls import path

from frontend.data import downloads, tokens

app_name = "data"
urlpatterns = [
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token_revoke"),
    path("studies/<slug:slug>/data/", downloads.index, name="index"),
    path("studies/<slug:slug>/data/dictionary/", downloads.dictionary, name="dictionary"),
    path("studies/<slug:slug>/data/bids.zip", downloads.bids, name="bids"),
    path("studies/<slug:slug>/data/<slug:table>.<slug:extension>", downloads.export, name="export"),
    path("studies/<slug:slug>/data/snapshots/new/", downloads.freeze, name="freeze"),
    path("studies/<slug:slug>/data/snapshots/<int:pk>/", downloads.snapshot, name="snapshot"),
]
