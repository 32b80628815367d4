from django.urls import include, path

from frontend.team import audit, consent, members, reprocessing, study

app_name = "team"
_in_study = [
    path("settings/", study.settings, name="settings"),
    path("lock/", study.lock, name="lock"),
    path("unlock/", study.unlock, name="unlock"),
    path("members/", members.members, name="members"),
    path("members/two-factor/", members.two_factor, name="two_factor"),
    path("members/<int:pk>/", members.member_edit, name="member"),
    path("members/<int:pk>/remove/", members.member_delete, name="member_remove"),
    path("invitations/<int:pk>/revoke/", members.invitation_revoke, name="invitation_revoke"),
    path("audit/", audit.audit, name="audit"),
    path("audit.csv", audit.audit_export, name="audit_export"),
    path("reprocessing/", reprocessing.index, name="reprocessing"),
    path("reprocessing/<int:pk>/", reprocessing.trial, name="trial"),
    path("reprocessing/<int:pk>/progress/", reprocessing.progress, name="trial_progress"),
    path("reprocessing/<int:pk>/discard/", reprocessing.discard, name="trial_discard"),
    path("children/<int:pk>/withdraw/", consent.withdraw, name="withdraw"),
    path("children/<int:pk>/reinstate/", consent.reinstate, name="reinstate"),
    path("children/<int:pk>/erase/", consent.erase, name="erase"),
]
urlpatterns = [path("new-study/", study.create, name="study_create"), path("studies/<slug:slug>/", include(_in_study))]
