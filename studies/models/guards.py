"""Triggers that write a model's changes to the audit trail, and refuse them while its study is locked.

Being in the database, they also catch bulk and raw writes. Their SQL arguments are expressions on the row `r`.
"""

from collections.abc import Sequence

import pgtrigger

from studies.models.rules import ERASING

ANY_CHANGE = pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete
_ROW = "IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;"
_REFUSE = "RAISE check_violation USING MESSAGE = 'study_is_locked';"


def audited(
    *,
    study: str = "r.study_id",
    child: str = "NULL",
    recording: str = "NULL",
    skip: Sequence[str] = (),
    keep: Sequence[str] = (),
) -> pgtrigger.Trigger:
    """Stores the old and new values of all columns but `skip`, with the actor and reason of `pghistory.context`.

    Name the `child` or the `recording` that a row is about: an erasure finds its history by them.
    Columns in `keep` are stored even if they did not change, to name a row that may be gone when the trail is read.
    """
    if recording != "NULL" and child == "NULL":
        child = f"""(SELECT s.participant_id FROM studies_recording g
            JOIN studies_session s ON s.id = g.session_id WHERE g.id = {recording})"""
    skipped = _text_array(["id", "study_id", "version", "created_at", *skip])
    return pgtrigger.Trigger(
        name="audited",
        when=pgtrigger.After,
        operation=ANY_CHANGE,
        declare=[("r", "RECORD"), ("was", "JSONB"), ("became", "JSONB"), ("same", "TEXT[]"), ("context", "JSONB")],
        func=f"""
            IF {ERASING} THEN RETURN NULL; END IF;
            {_ROW}
            was := COALESCE(to_jsonb(OLD) - {skipped}, jsonb_build_object());
            became := COALESCE(to_jsonb(NEW) - {skipped}, jsonb_build_object());
            IF was = became THEN RETURN NULL; END IF;
            same := ARRAY(SELECT key FROM jsonb_each(was - {_text_array(keep)}) WHERE value = became -> key);
            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;
            INSERT INTO studies_auditentry (
                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,
                participant_id, recording_id, before, after, reason
            ) VALUES (
                clock_timestamp(), {study}, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),
                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,
                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,
                {child}, {recording}, was - same, became - same, COALESCE(context ->> 'reason', '')
            );
            RETURN NULL;
        """,
    )


def frozen_by_lock(*, study: str = "r.study_id", free: Sequence[str] = ()) -> pgtrigger.Trigger:
    """The columns in `free` may still change. The key-share lock makes a writer and a locking PI take turns."""
    ignored = _text_array(["version", *free])
    return pgtrigger.Trigger(
        name="frozen_by_lock",
        when=pgtrigger.Before,
        operation=ANY_CHANGE,
        declare=[("r", "RECORD")],
        func=f"""
            {_ROW}
            IF (SELECT state FROM studies_study WHERE id = {study} FOR KEY SHARE) = 'locked' THEN
                IF NOT ({ERASING}) AND to_jsonb(OLD) - {ignored} IS DISTINCT FROM to_jsonb(NEW) - {ignored}
                THEN {_REFUSE} END IF;
            END IF;
            RETURN r;
        """,
    )


def not_added_under_lock(parent: str) -> pgtrigger.Trigger:
    """For permanent rows that come by the thousand and hang on a `parent`: one check for the whole statement."""
    return pgtrigger.Trigger(
        name="not_added_under_lock",
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        level=pgtrigger.Statement,
        referencing=pgtrigger.Referencing(new="added"),
        func=f"""
            IF EXISTS (
                SELECT 1 FROM studies_{parent} p JOIN studies_study s ON s.id = p.study_id
                WHERE s.state = 'locked' AND p.id IN (SELECT {parent}_id FROM added)
            ) THEN {_REFUSE} END IF;
            RETURN NULL;
        """,
    )


def _text_array(names: Sequence[str]) -> str:
    return "ARRAY[" + ", ".join(f"'{name}'" for name in names) + "]::text[]"
