from django.urls import include, path

from frontend.recordings import detail, listing, review, upload

app_name = "recordings"
_in_study = [
    path("recordings/", listing.recording_list, name="list"),
    path("recordings/upload/", upload.upload, name="upload"),
    path("visits/<int:pk>/upload/", upload.upload_to_visit, name="upload_to_visit"),
    path("recordings/<int:pk>/", detail.recording_detail, name="detail"),
    path("recordings/<int:pk>/state/", listing.recording_state, name="state"),
    path("recordings/<int:pk>/answer/", review.answer, name="answer"),
    path("recordings/<int:pk>/ask-again/", review.ask_again, name="ask_again"),
    path("recordings/<int:pk>/review/", review.review, name="review"),
    path("recordings/<int:pk>/choose/", review.choose, name="choose"),
    path("recordings/<int:pk>/correct/", review.correct, name="correct"),
    path("recordings/<int:pk>/placement/", review.placement, name="placement"),
    path("recordings/<int:pk>/move/", review.move, name="move"),
    path("recordings/<int:pk>/reprocess/", review.reprocess, name="reprocess"),
    path("recordings/<int:pk>/corrections/<int:correction_pk>/undo/", review.undo, name="undo"),
    path("recordings/<int:pk>/files/<int:file_pk>/", detail.file_download, name="file"),
]
urlpatterns = [path("studies/<slug:slug>/", include(_in_study))]
