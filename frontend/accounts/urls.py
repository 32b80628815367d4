"""Of allauth's pages only those that we use are mounted: there is no sign-up, and no changing one's address."""

from allauth.account import views as account
from allauth.socialaccount import views as social
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.urls import include, path, re_path

from frontend.accounts import administration, views

_own = [
    path("", views.profile, name="profile"),
    path("first/<str:token>/", views.first_account, name="first"),
    path("invitation/<str:token>/", views.invitation, name="invitation"),
    path("users/", administration.users, name="users"),
    path("users/log/", administration.log, name="log"),
    path("users/invitations/<int:pk>/revoke/", administration.invitation_revoke, name="invitation_revoke"),
    path("users/<int:pk>/", administration.user_edit, name="user"),
    path("users/<int:pk>/password/", administration.user_password, name="user_password"),
    path("users/<int:pk>/two-factor/", administration.user_totp, name="user_totp"),
]
_allauth = [
    path("login/", account.login, name="account_login"),
    path("logout/", account.logout, name="account_logout"),
    path("inactive/", account.account_inactive, name="account_inactive"),
    path("reauthenticate/", account.reauthenticate, name="account_reauthenticate"),
    path("password/change/", account.password_change, name="account_change_password"),
    path("password/set/", account.password_set, name="account_set_password"),
    path("password/reset/", views.password_reset, name="account_reset_password"),
    path("password/reset/done/", account.password_reset_done, name="account_reset_password_done"),
    path("password/reset/key/done/", account.password_reset_from_key_done, name="account_reset_password_from_key_done"),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        account.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/cancelled/", social.login_cancelled, name="socialaccount_login_cancelled"),
    path("oidc/<slug:provider_id>/login/", views.sign_on, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", oidc.callback, name="openid_connect_callback"),
]

urlpatterns = [path("accounts/", include((_own, "accounts"))), path("accounts/", include(_allauth))]
