from tests.routes.rules import CLINICAL, action, form, page

ROUTES = {
    "recordings:list": page(CLINICAL),
    "recordings:upload": form(CLINICAL),
    "recordings:upload_to_visit": action(CLINICAL, pk="visit"),
    "recordings:detail": page(CLINICAL, pk=["recording", "failed_recording"]),
    "recordings:state": page(CLINICAL, pk="recording"),
    "recordings:answer": action(CLINICAL, pk="recording"),
    "recordings:ask_again": action(CLINICAL, pk="recording"),
    "recordings:review": action(CLINICAL, pk="recording"),
    "recordings:choose": action(CLINICAL, pk="recording"),
    "recordings:correct": action(CLINICAL, pk="recording"),
    "recordings:placement": form(CLINICAL, pk="recording"),
    "recordings:move": form(CLINICAL, pk="recording"),
    "recordings:reprocess": action(CLINICAL, pk="recording"),
    "recordings:undo": action(CLINICAL, pk="recording", correction_pk="correction"),
    "recordings:file": page(CLINICAL, pk="recording", file_pk="file"),
}
