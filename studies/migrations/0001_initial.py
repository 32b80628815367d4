import uuid

import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.datetime
import django.db.models.functions.text
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import studies.models.study


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Analysis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "origin",
                    models.CharField(
                        choices=[("measured", "measured"), ("estimated", "estimated"), ("imported", "imported")],
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("is_simulated", models.BooleanField(default=False)),
                ("input_sha256", models.CharField(blank=True, max_length=64)),
                ("method_version", models.CharField(max_length=100, verbose_name="method version")),
                ("settings", models.JSONField(default=dict)),
                ("inputs", models.JSONField(default=dict)),
                ("sources", models.JSONField(default=dict)),
                (
                    "quality",
                    models.CharField(
                        blank=True,
                        choices=[("good", "good"), ("check", "check"), ("repeat", "repeat the test")],
                        max_length=6,
                        verbose_name="quality",
                    ),
                ),
                ("findings", models.JSONField(default=list)),
                ("file_facts", models.JSONField(default=dict)),
                ("events", models.JSONField(default=dict)),
                ("parameters", models.JSONField(default=dict)),
                ("missing", models.JSONField(default=dict)),
                ("curves", models.JSONField(default=dict)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "analysis",
            },
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("by_worker", models.BooleanField(default=False)),
                ("step", models.UUIDField(null=True)),
                ("action", models.CharField(max_length=40)),
                ("subject", models.CharField(blank=True, max_length=60)),
                ("subject_pk", models.CharField(blank=True, max_length=64)),
                ("before", models.JSONField(default=dict)),
                ("after", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("exclude_walk", "walk excluded"),
                            ("exclude_stride", "stride excluded"),
                            ("add_contact", "foot contact added"),
                            ("move_contact", "foot contact moved"),
                            ("remove_contact", "foot contact removed"),
                            ("add_turn", "turn added"),
                            ("move_turn", "turn moved"),
                            ("remove_turn", "turn removed"),
                            ("placement", "sensor placement corrected"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("change", models.JSONField(verbose_name="change")),
                ("reason", models.CharField(max_length=500, verbose_name="reason")),
                ("undone", models.BooleanField(default=False, verbose_name="undone")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "correction",
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("pi", "principal investigator"),
                            ("clinician", "clinician"),
                            ("statistician", "statistician"),
                        ],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="last day of access")),
                ("may_create_studies", models.BooleanField(default=False, verbose_name="may create studies")),
                ("token_sha256", models.CharField(max_length=64, unique=True)),
                ("mailed", models.BooleanField(default=False)),
                ("valid_until", models.DateTimeField(verbose_name="link valid until")),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "open"), ("accepted", "accepted"), ("revoked", "revoked")],
                        default="open",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
            ],
            options={
                "verbose_name": "invitation",
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("payload", models.JSONField(blank=True, default=dict)),
                ("batch", models.UUIDField(blank=True, db_index=True, null=True)),
                ("bulk", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("owed", "Owed"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="owed",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("lease", models.UUIDField(blank=True, null=True)),
                ("lease_until", models.DateTimeField(blank=True, null=True)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
                ("progress", models.FloatField(default=0)),
                ("problem", models.JSONField(blank=True, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Match",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
            ],
            options={
                "verbose_name": "match",
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("pi", "principal investigator"),
                            ("clinician", "clinician"),
                            ("statistician", "statistician"),
                        ],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="last day of access")),
            ],
            options={
                "verbose_name": "membership",
            },
        ),
        migrations.CreateModel(
            name="Pairing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("lag_s", models.FloatField(blank=True, null=True, verbose_name="start of the optical recording (s)")),
                ("report", models.JSONField(blank=True, null=True)),
                ("problem", models.JSONField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "comparison with an optical recording",
            },
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "code",
                    models.CharField(
                        help_text="The study's code for the child, never a name.", max_length=40, verbose_name="code"
                    ),
                ),
                (
                    "cohort",
                    models.CharField(
                        choices=[("CP", "cerebral palsy"), ("TD", "typically developing")],
                        max_length=2,
                        verbose_name="cohort",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("female", "female"), ("male", "male"), ("other", "other")],
                        max_length=10,
                        verbose_name="sex",
                    ),
                ),
                ("birth_month", models.DateField(blank=True, null=True, verbose_name="month of birth")),
                (
                    "gmfcs",
                    models.CharField(
                        blank=True,
                        choices=[("I", "I"), ("II", "II"), ("III", "III"), ("IV", "IV"), ("V", "V")],
                        max_length=3,
                        verbose_name="GMFCS level",
                    ),
                ),
                (
                    "subtype",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("spastic_unilateral", "spastic, unilateral"),
                            ("spastic_bilateral", "spastic, bilateral"),
                            ("dyskinetic", "dyskinetic"),
                            ("ataxic", "ataxic"),
                            ("mixed", "mixed"),
                        ],
                        max_length=20,
                        verbose_name="subtype",
                    ),
                ),
                (
                    "affected_side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "left"), ("right", "right"), ("both", "both")],
                        max_length=5,
                        verbose_name="affected side",
                    ),
                ),
                ("consent_date", models.DateField(blank=True, null=True, verbose_name="guardian's consent given on")),
                (
                    "consent_version",
                    models.CharField(blank=True, max_length=40, verbose_name="version of the consent form"),
                ),
                ("assent_date", models.DateField(blank=True, null=True, verbose_name="child's assent given on")),
                (
                    "assent_version",
                    models.CharField(blank=True, max_length=40, verbose_name="version of the assent form"),
                ),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="withdrawn on")),
                (
                    "notes",
                    models.TextField(
                        blank=True,
                        help_text="Do not write names here. Statisticians never see notes.",
                        max_length=4000,
                        verbose_name="notes",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "child",
            },
        ),
        migrations.CreateModel(
            name="Recording",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "test",
                    models.CharField(
                        choices=[
                            ("walk", "walk test"),
                            ("six_minute", "six-minute walk"),
                            ("gait_lab", "gait laboratory"),
                        ],
                        default="walk",
                        max_length=12,
                        verbose_name="test",
                    ),
                ),
                ("sha256", models.CharField(blank=True, editable=False, max_length=64)),
                ("is_imported", models.BooleanField(default=False, editable=False)),
                ("stated_date", models.DateField(blank=True, null=True, verbose_name="date given on upload")),
                (
                    "started_at",
                    models.CharField(blank=True, max_length=19, verbose_name="start of the test, local time"),
                ),
                ("reader_answers", models.JSONField(blank=True, default=dict, verbose_name="answers about the file")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "waiting"),
                            ("processing", "being analysed"),
                            ("needs_input", "needs your answer"),
                            ("done", "analysed"),
                            ("failed", "could not be analysed"),
                        ],
                        default="queued",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                ("problem", models.JSONField(blank=True, null=True)),
                ("questions", models.JSONField(blank=True, default=dict)),
                (
                    "review",
                    models.CharField(
                        choices=[("unreviewed", "not reviewed"), ("accepted", "accepted"), ("rejected", "rejected")],
                        default="unreviewed",
                        max_length=10,
                        verbose_name="review",
                    ),
                ),
                ("review_reason", models.CharField(blank=True, max_length=500, verbose_name="reason")),
                ("chosen", models.BooleanField(default=False, verbose_name="chosen to count")),
                ("counts", models.BooleanField(default=False, verbose_name="counts")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "recording",
            },
        ),
        migrations.CreateModel(
            name="RecordingFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(max_length=200, upload_to="")),
                ("name", models.CharField(max_length=255, verbose_name="file name")),
                ("size", models.BigIntegerField()),
                ("sha256", models.CharField(db_index=True, max_length=64)),
            ],
            options={
                "verbose_name": "file",
            },
        ),
        migrations.CreateModel(
            name="Reprocessing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("batch", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ("settings", models.JSONField(verbose_name="analysis settings")),
                (
                    "state",
                    models.CharField(
                        choices=[("trial", "on trial"), ("adopted", "adopted"), ("discarded", "discarded")],
                        default="trial",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "reprocessing",
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "timepoint",
                    models.CharField(
                        choices=[("pre", "pre"), ("post", "post"), ("follow_up", "follow-up")],
                        max_length=10,
                        verbose_name="timepoint",
                    ),
                ),
                ("date", models.DateField(blank=True, null=True, verbose_name="date")),
                (
                    "condition",
                    models.CharField(
                        choices=[
                            ("barefoot", "barefoot"),
                            ("shoes", "in shoes"),
                            ("orthosis", "with orthosis"),
                            ("walking_aid", "with walking aid"),
                        ],
                        default="barefoot",
                        max_length=20,
                        verbose_name="walking condition",
                    ),
                ),
                ("height_m", models.FloatField(blank=True, null=True, verbose_name="height (m)")),
                ("mass_kg", models.FloatField(blank=True, null=True, verbose_name="body mass (kg)")),
                (
                    "sensor_height_m",
                    models.FloatField(
                        blank=True,
                        help_text="From the floor, standing.",
                        null=True,
                        verbose_name="height of the lower-back sensor (m)",
                    ),
                ),
                (
                    "six_minute_distance_m",
                    models.FloatField(blank=True, null=True, verbose_name="six-minute walk distance (m)"),
                ),
                (
                    "standing_angles_deg",
                    models.JSONField(blank=True, default=dict, verbose_name="standing joint angles (°)"),
                ),
                ("scores", models.JSONField(blank=True, default=dict, verbose_name="clinical scores")),
                (
                    "notes",
                    models.TextField(
                        blank=True,
                        help_text="Do not write names here. Statisticians never see notes.",
                        max_length=4000,
                        verbose_name="notes",
                    ),
                ),
                ("is_imported", models.BooleanField(default=False, editable=False)),
                ("imported_age_years", models.FloatField(blank=True, editable=False, null=True)),
                ("imported_day", models.IntegerField(blank=True, editable=False, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "visit",
            },
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(
                        help_text="Statisticians see it, so name no child.", max_length=100, verbose_name="name"
                    ),
                ),
                ("file", models.FileField(max_length=200, upload_to="")),
                ("size", models.BigIntegerField(verbose_name="size")),
                ("sha256", models.CharField(max_length=64)),
                ("children", models.JSONField()),
                ("erasures", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField()),
            ],
            options={
                "verbose_name": "snapshot",
            },
        ),
        migrations.CreateModel(
            name="Stride",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("walk", models.PositiveIntegerField(null=True)),
                ("start_s", models.FloatField()),
                ("end_s", models.FloatField()),
                ("side", models.CharField(blank=True, max_length=5)),
                ("steady", models.BooleanField()),
                ("parameters", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "slug",
                    models.SlugField(help_text="Part of the study's address.", unique=True, verbose_name="short name"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, max_length=4000, verbose_name="description")),
                ("credit", models.TextField(blank=True, max_length=1000, verbose_name="source of imported data")),
                ("is_simulated", models.BooleanField(default=False, verbose_name="simulated data")),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "open"), ("locked", "locked")],
                        default="open",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("require_mfa", models.BooleanField(default=False, verbose_name="require two-factor sign-in")),
                ("walkway_m", models.FloatField(default=5, verbose_name="walkway length (m)")),
                (
                    "passes",
                    models.PositiveSmallIntegerField(
                        default=6, help_text="Three times back and forth is 6 walks.", verbose_name="walks in a test"
                    ),
                ),
                (
                    "rate_hz",
                    models.FloatField(
                        blank=True,
                        help_text="Assumed for files that do not state their rate.",
                        null=True,
                        verbose_name="sampling rate (Hz)",
                    ),
                ),
                (
                    "sites",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=20),
                        blank=True,
                        default=studies.models.study.default_sites,
                        size=None,
                        verbose_name="sensors",
                    ),
                ),
                (
                    "window_min_days",
                    models.PositiveSmallIntegerField(default=7, verbose_name="fewest days from pre to post"),
                ),
                (
                    "window_max_days",
                    models.PositiveSmallIntegerField(default=21, verbose_name="most days from pre to post"),
                ),
                (
                    "primary_outcomes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=80),
                        blank=True,
                        default=studies.models.study.default_outcomes,
                        size=None,
                        verbose_name="primary outcomes",
                    ),
                ),
                (
                    "score_names",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=40),
                        blank=True,
                        default=studies.models.study.default_scores,
                        size=None,
                        verbose_name="clinical scores",
                    ),
                ),
                (
                    "analysis_settings",
                    models.JSONField(default=studies.models.study.default_settings, verbose_name="analysis settings"),
                ),
                (
                    "reader_answers",
                    models.JSONField(blank=True, default=dict, verbose_name="remembered answers about files"),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "study",
            },
        ),
        migrations.CreateModel(
            name="TherapyBlock",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("number", models.PositiveSmallIntegerField(editable=False, verbose_name="number")),
                ("therapy", models.CharField(max_length=100, verbose_name="therapy")),
                ("start_date", models.DateField(blank=True, null=True, verbose_name="first day")),
                ("end_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "treatments_planned",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="treatments planned"),
                ),
                (
                    "treatments_given",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="treatments given"),
                ),
                (
                    "notes",
                    models.TextField(
                        blank=True,
                        help_text="Do not write names here. Statisticians never see notes.",
                        max_length=4000,
                        verbose_name="notes",
                    ),
                ),
            ],
            options={
                "verbose_name": "therapy block",
            },
        ),
        migrations.CreateModel(
            name="Threshold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("parameter", models.CharField(max_length=80, verbose_name="parameter")),
                ("value", models.FloatField(verbose_name="smallest real change")),
                ("citation", models.CharField(max_length=300, verbose_name="source")),
            ],
            options={
                "verbose_name": "threshold",
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token_key", models.CharField(db_index=True, max_length=25)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("expiry", models.DateTimeField(blank=True, null=True)),
                ("digest", models.CharField(max_length=128, unique=True)),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("read_only", models.BooleanField(default=False, verbose_name="read-only")),
            ],
            options={
                "verbose_name": "personal token",
            },
        ),
        migrations.CreateModel(
            name="Trace",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=40)),
                ("rate_hz", models.FloatField()),
                ("samples", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="TrainedModel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("moments_optical", "Joint moments from the cameras' angles"),
                            ("moments_sensors", "Joint moments from the sensors' angles"),
                            ("forces_sensors", "Forward force from the sensors"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.PositiveIntegerField(verbose_name="version")),
                ("trained", models.BooleanField(default=False, verbose_name="trained")),
                ("erased", models.BooleanField(default=False, verbose_name="erased")),
                (
                    "children",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), blank=True, default=list, size=None
                    ),
                ),
                ("population", models.JSONField(blank=True, default=dict)),
                ("card", models.JSONField(blank=True, default=dict)),
                ("weights", models.JSONField(blank=True, default=dict)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "trained model",
            },
        ),
        migrations.CreateModel(
            name="Walk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("start_s", models.FloatField(null=True)),
                ("end_s", models.FloatField(null=True)),
                ("excluded", models.BooleanField(default=False)),
                ("parameters", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("email", models.EmailField(max_length=254, unique=True, verbose_name="e-mail address")),
                ("name", models.CharField(blank=True, max_length=150, verbose_name="name")),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                ("is_site_admin", models.BooleanField(default=False, verbose_name="site administrator")),
                ("may_create_studies", models.BooleanField(default=False, verbose_name="may create studies")),
                ("session_epoch", models.PositiveIntegerField(default=0, editable=False)),
                ("is_demo", models.BooleanField(default=False, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "account",
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("email"), name="user_email_unique_in_any_case"
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="user",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'password', 'last_login', 'session_epoch']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'password', 'last_login', 'session_epoch']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), NULL, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="bb9e56a1aa864e0a90b6fd1e8021bf15e4a249a2",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_f0a09",
                    table="studies_user",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="actor",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="created_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="invited_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="analysis",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="job",
                to="studies.analysis",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="requested_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="pairing",
            name="analysis",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="studies.analysis",
            ),
        ),
        migrations.AddField(
            model_name="match",
            name="case",
            field=models.OneToOneField(
                error_messages={"unique": "This child already has a control."},
                on_delete=django.db.models.deletion.CASCADE,
                related_name="match_as_case",
                to="studies.participant",
                verbose_name="child with CP",
            ),
        ),
        migrations.AddField(
            model_name="match",
            name="control",
            field=models.OneToOneField(
                error_messages={"unique": "This control is already matched with another child."},
                on_delete=django.db.models.deletion.CASCADE,
                related_name="match_as_control",
                to="studies.participant",
                verbose_name="control",
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="participant",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="studies.participant",
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="current",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="studies.analysis",
                verbose_name="current analysis",
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="uploaded_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="pairing",
            name="recording",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="pairing",
                to="studies.recording",
                verbose_name="recording",
            ),
        ),
        migrations.AddField(
            model_name="pairing",
            name="reference",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="reference_of",
                to="studies.recording",
                verbose_name="optical recording",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="recording",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="jobs",
                to="studies.recording",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="recording",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="corrections", to="studies.recording"
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="recording",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="studies.recording",
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="recording",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="analyses", to="studies.recording"
            ),
        ),
        migrations.AddField(
            model_name="recordingfile",
            name="recording",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="files", to="studies.recording"
            ),
        ),
        migrations.AddField(
            model_name="reprocessing",
            name="requested_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="session",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="sessions",
                to="studies.participant",
                verbose_name="child",
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="recordings",
                to="studies.session",
                verbose_name="visit",
            ),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="created_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="stride",
            name="analysis",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="strides",
                to="studies.analysis",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("state__in", ["open", "locked"])), name="study_state"
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("walkway_m__gte", 1), ("walkway_m__lte", 200)),
                name="study_walkway",
                violation_error_message="The walkway must be between 1 and 200 m long.",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("passes__gte", 1), ("passes__lte", 200)),
                name="study_passes",
                violation_error_message="A test has between 1 and 200 walks.",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("rate_hz__gte", 10), ("rate_hz__lte", 5000)),
                name="study_rate",
                violation_error_message="The sampling rate must be between 10 and 5000 Hz.",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("window_min_days__lte", models.F("window_max_days"))),
                name="study_window",
                violation_error_message="The fewest days from pre to post cannot exceed the most.",
            ),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="snapshots", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="session",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sessions", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="reprocessing",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="reprocessings", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="recordings", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="participants", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="pairing",
            name="study",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="studies.study"),
        ),
        migrations.AddField(
            model_name="membership",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="match",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="matches", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="jobs", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="study",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invitations",
                to="studies.study",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="study",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="studies.study"),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="study",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="studies.study",
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="analyses", to="studies.study"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="study",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="80acf81b4b13b8859f2881ca9b69d1c9a046cede",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_2dae2",
                    table="studies_study",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="study",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version', 'state', 'require_mfa']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version', 'state', 'require_mfa']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="3dee847d2f0e5aaf896ebcd65de06e50cfbd6e32",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_f3d82",
                    table="studies_study",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="therapyblock",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="blocks",
                to="studies.participant",
                verbose_name="child",
            ),
        ),
        migrations.AddField(
            model_name="therapyblock",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="blocks", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="session",
            name="block",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="sessions",
                to="studies.therapyblock",
                verbose_name="therapy block",
            ),
        ),
        migrations.AddField(
            model_name="threshold",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="thresholds", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="token",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="auth_token_set", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="trace",
            name="analysis",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="traces",
                to="studies.analysis",
            ),
        ),
        migrations.AddField(
            model_name="trainedmodel",
            name="job",
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="studies.job"),
        ),
        migrations.AddField(
            model_name="trainedmodel",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="trained_models", to="studies.study"
            ),
        ),
        migrations.AddField(
            model_name="walk",
            name="analysis",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="walks", to="studies.analysis"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recordingfile",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="24003d65e629374c6ab42155206a060ee5beca9d",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_9aaca",
                    table="studies_recordingfile",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recordingfile",
            trigger=pgtrigger.compiler.Trigger(
                name="only_erased",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="c33d20de96769564a2da5f4ecb70984a7c777033",
                    operation="DELETE",
                    pgid="pgtrigger_only_erased_a892c",
                    table="studies_recordingfile",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recordingfile",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'file']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'file']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), (SELECT study_id FROM studies_recording WHERE id = r.recording_id), (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                (SELECT s.participant_id FROM studies_recording g\n            JOIN studies_session s ON s.id = g.session_id WHERE g.id = r.recording_id), r.recording_id, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="12e65bde7ac57eeb44f45ec311aa4ddbb7eff1ae",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_96af1",
                    table="studies_recordingfile",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recordingfile",
            trigger=pgtrigger.compiler.Trigger(
                name="not_added_under_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT 1 FROM studies_recording p JOIN studies_study s ON s.id = p.study_id\n                WHERE s.state = 'locked' AND p.id IN (SELECT recording_id FROM added)\n            ) THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            RETURN NULL;\n        ",
                    hash="7c9658dd228b3524c8f7c2acd00ddc7a4c734ce6",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_not_added_under_lock_e4d7d",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="studies_recordingfile",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="stride",
            constraint=models.UniqueConstraint(fields=("analysis", "number"), name="stride_number_unique"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="stride",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3cf6e3246812a89ac24e269870225b45b4cefcc3",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_96733",
                    table="studies_stride",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="stride",
            trigger=pgtrigger.compiler.Trigger(
                name="only_erased",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ba4ff92f21e879ac3401d10785fe94ae4acfef4e",
                    operation="DELETE",
                    pgid="pgtrigger_only_erased_ffc15",
                    table="studies_stride",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="stride",
            trigger=pgtrigger.compiler.Trigger(
                name="not_added_under_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT 1 FROM studies_analysis p JOIN studies_study s ON s.id = p.study_id\n                WHERE s.state = 'locked' AND p.id IN (SELECT analysis_id FROM added)\n            ) THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            RETURN NULL;\n        ",
                    hash="08644d6cccd73daaadcd55bbb8a64f7bac97097a",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_not_added_under_lock_87dc2",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="studies_stride",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(
                models.F("study"),
                django.db.models.functions.text.Lower("name"),
                name="snapshot_name_unique",
                violation_error_message="Another snapshot of this study already has this name.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="snapshot",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'file', 'children']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'file', 'children']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="cecc302891afe957290078763755c2dfb6f5b0cd",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_0dcc8",
                    table="studies_snapshot",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="snapshot",
            trigger=pgtrigger.compiler.Trigger(
                name="changed_only_by_erasure",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c9554f7590d3ff76bde39e9c62cc69869748c65f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_changed_only_by_erasure_f1320",
                    table="studies_snapshot",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reprocessing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "trial")), fields=("study",), name="reprocessing_one_trial"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reprocessing",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'batch', 'requested_by_id']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'batch', 'requested_by_id']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="db64ad95e01edf1ca7be8ac640c08901801c197a",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_ba91f",
                    table="studies_reprocessing",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reprocessing",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="f3f70fc728ed899667d61b9749487d7343aeeab0",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_f5e07",
                    table="studies_reprocessing",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["queued", "processing", "needs_input", "done", "failed"])),
                name="recording_status",
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("review__in", ["unreviewed", "accepted", "rejected"])), name="recording_review"
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("test__in", ["walk", "six_minute", "gait_lab"])), name="recording_test"
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.UniqueConstraint(
                condition=models.Q(("sha256", ""), _negated=True),
                fields=("study", "sha256"),
                name="recording_bytes_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.UniqueConstraint(
                condition=models.Q(("counts", True)), fields=("session", "test"), name="recording_one_counts"
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_imported", True), models.Q(("sha256", ""), _negated=True), _connector="OR"),
                name="recording_has_bytes",
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("counts", True), ("review", "rejected"), _negated=True),
                name="recording_rejected_never_counts",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_session",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.session_id IS NULL OR EXISTS (SELECT 1 FROM studies_session WHERE id = NEW.session_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_session'; END IF; RETURN NEW;",
                    hash="3d795005308ce97dcac7b8d7fde1e081db973501",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_session_e6dac",
                    table="studies_recording",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="current_is_its_own",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.current_id IS NULL OR EXISTS (\n                SELECT 1 FROM studies_analysis WHERE id = NEW.current_id AND recording_id = NEW.id)) THEN RAISE check_violation USING MESSAGE = 'current_is_its_own'; END IF; RETURN NEW;",
                    hash="fcf7ce2f08998b7f14594491029229ae95fa5720",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_current_is_its_own_d5a7a",
                    table="studies_recording",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="same_bytes_same_study",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."study_id" IS DISTINCT FROM (NEW."study_id") OR OLD."sha256" IS DISTINCT FROM (NEW."sha256"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f481d7157caa88eaa57f184f2ddf2f4a64dec8f8",
                    operation="UPDATE",
                    pgid="pgtrigger_same_bytes_same_study_42582",
                    table="studies_recording",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'questions']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'questions']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                (SELECT s.participant_id FROM studies_recording g\n            JOIN studies_session s ON s.id = g.session_id WHERE g.id = r.id), r.id, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="f59cc9161accde59875e11477be6d7cf02bb79d8",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_f80b0",
                    table="studies_recording",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="b77ecbe36cf8fac25b79546e996d31c85f045eba",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_548fc",
                    table="studies_recording",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(
                models.F("study"),
                django.db.models.functions.text.Lower("code"),
                name="participant_code_unique",
                violation_error_message="Another child in this study already has this code.",
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("code", ""), _negated=True), name="participant_has_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("cohort__in", ["CP", "TD"])), name="participant_cohort"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("sex__in", ["female", "male", "other", ""])), name="participant_sex"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("gmfcs__in", ["I", "II", "III", "IV", "V", ""])), name="participant_gmfcs"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("subtype__in", ["spastic_unilateral", "spastic_bilateral", "dyskinetic", "ataxic", "mixed", ""])
                ),
                name="participant_subtype",
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("affected_side__in", ["left", "right", "both", ""])), name="participant_side"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=django.db.models.lookups.Exact(
                    django.db.models.functions.datetime.ExtractDay(
                        django.db.models.functions.comparison.Cast("birth_month", models.DateField())
                    ),
                    1,
                ),
                name="participant_no_birthday",
                violation_error_message="Give the month of birth only, not the day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("cohort", "CP"), models.Q(("affected_side", ""), ("gmfcs", ""), ("subtype", "")), _connector="OR"
                ),
                name="participant_control_has_no_diagnosis",
                violation_error_message="A typically developing child has no GMFCS level, subtype or affected side.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="stays_in_study",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."study_id" IS DISTINCT FROM (NEW."study_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="d98effda174b94aeeaf8a0786b08389502519d01",
                    operation="UPDATE",
                    pgid="pgtrigger_stays_in_study_c3fbb",
                    table="studies_participant",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="cohort_fits_blocks_and_match",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (CASE NEW.cohort WHEN 'CP' THEN NOT EXISTS (SELECT 1 FROM studies_match WHERE control_id = NEW.id)\n                ELSE NOT EXISTS (SELECT 1 FROM studies_match WHERE case_id = NEW.id)\n                AND NOT EXISTS (SELECT 1 FROM studies_therapyblock WHERE participant_id = NEW.id) END) THEN RAISE check_violation USING MESSAGE = 'cohort_fits_blocks_and_match'; END IF; RETURN NEW;",
                    hash="4b6cf540e74bf829aa40297410af98ad4cf79dd5",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_cohort_fits_blocks_and_match_d319b",
                    table="studies_participant",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                r.id, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="a8f7a0bba0c9067ce17374e99ac3bd2578ac2d37",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_f2316",
                    table="studies_participant",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version', 'withdrawn_on']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version', 'withdrawn_on']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="2ea602891673834702ef3dfd4bd1b3de4ea36052",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_9d5a0",
                    table="studies_participant",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="pairing",
            constraint=models.CheckConstraint(
                condition=models.Q(("recording", models.F("reference")), _negated=True), name="pairing_of_two"
            ),
        ),
        migrations.AddConstraint(
            model_name="pairing",
            constraint=models.CheckConstraint(
                condition=models.Q(("lag_s__gte", -7200), ("lag_s__lte", 7200)),
                name="pairing_lag",
                violation_error_message="Give the start in seconds, up to 7200.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pairing",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_recording",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.recording_id IS NULL OR EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.recording_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_recording'; END IF; RETURN NEW;",
                    hash="f6a4ef839ec048c106e502d20429306dad4f6988",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_recording_3d75c",
                    table="studies_pairing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pairing",
            trigger=pgtrigger.compiler.Trigger(
                name="reference_in_study",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.reference_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'reference_in_study'; END IF; RETURN NEW;",
                    hash="389c91efcfdbaeb0316cc2c28a034a2e3064ce8d",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_reference_in_study_9eef4",
                    table="studies_pairing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pairing",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'analysis_id', 'report', 'problem']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'analysis_id', 'report', 'problem']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                (SELECT s.participant_id FROM studies_recording g\n            JOIN studies_session s ON s.id = g.session_id WHERE g.id = r.recording_id), r.recording_id, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="dbc392a341b30ec19990c409eecbbcf656e27dd8",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_b5117",
                    table="studies_pairing",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pairing",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="642cb7b99a3a71fe640ab66301ba141fbb8ccf6a",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_bc5dd",
                    table="studies_pairing",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("study", "user"), name="membership_once"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.CheckConstraint(
                condition=models.Q(("role__in", ["pi", "clinician", "statistician"])), name="membership_role"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="membership",
            trigger=pgtrigger.compiler.Trigger(
                name="study_keeps_a_pi",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."expires_on" IS NULL AND OLD."role" = \'pi\')',
                    func="\n                    PERFORM 1 FROM studies_study WHERE id = OLD.study_id FOR NO KEY UPDATE;\n                    IF NOT EXISTS (\n                        SELECT 1 FROM studies_membership\n                        WHERE study_id = OLD.study_id AND role = 'pi' AND expires_on IS NULL\n                    ) THEN RAISE check_violation USING MESSAGE = 'study_keeps_a_pi'; END IF;\n                    RETURN NULL;\n                ",
                    hash="10489c2b48e88ea69252f9b92fca252248e33e50",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_study_keeps_a_pi_317a8",
                    table="studies_membership",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="membership",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['user_id']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="da4ff94360ca781428684f2669951b99e63a0a1d",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_0906c",
                    table="studies_membership",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="match",
            trigger=pgtrigger.compiler.Trigger(
                name="pairs_cp_with_td",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (EXISTS (SELECT 1 FROM studies_participant WHERE id = NEW.case_id AND cohort = 'CP' AND study_id = NEW.study_id) AND EXISTS (SELECT 1 FROM studies_participant WHERE id = NEW.control_id AND cohort = 'TD' AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'pairs_cp_with_td'; END IF; RETURN NEW;",
                    hash="fbd70259ad4e0ea757f9d5669db6c3fa8872461a",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_pairs_cp_with_td_5eeb7",
                    table="studies_match",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="match",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                r.case_id, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="793daacd6f8b8cdcd983de3f8d9fa284b6a13927",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_b4fc2",
                    table="studies_match",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="match",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="088c5e5f0efb9e06582feeb88ed2f045a25a5b82",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_3f7e7",
                    table="studies_match",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(condition=models.Q(("state__in", ["owed", "running"])), fields=["id"], name="job_open"),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.CheckConstraint(
                condition=models.Q(("state__in", ["owed", "running", "done", "failed", "cancelled"])), name="job_state"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="job",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_recording",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.recording_id IS NULL OR EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.recording_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_recording'; END IF; RETURN NEW;",
                    hash="a820880d9fcc97a35af4554787ab3ee68c7b446a",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_recording_fd098",
                    table="studies_job",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="invitation",
            constraint=models.CheckConstraint(
                condition=models.Q(("role__in", ["pi", "clinician", "statistician", ""])), name="invitation_role"
            ),
        ),
        migrations.AddConstraint(
            model_name="invitation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("role", ""), ("study", None)),
                    models.Q(("study__isnull", False), models.Q(("role", ""), _negated=True)),
                    _connector="OR",
                ),
                name="invitation_role_goes_with_study",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invitation",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'token_sha256', 'mailed', 'invited_by_id']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'token_sha256', 'mailed', 'invited_by_id']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['email']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="8173591cbcc930d2bcc8489b77d891bb755e6e5c",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_6f4c6",
                    table="studies_invitation",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "kind__in",
                        [
                            "exclude_walk",
                            "exclude_stride",
                            "add_contact",
                            "move_contact",
                            "remove_contact",
                            "add_turn",
                            "move_turn",
                            "remove_turn",
                            "placement",
                        ],
                    )
                ),
                name="correction_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.CheckConstraint(
                condition=models.Q(("reason", ""), _negated=True), name="correction_has_reason"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_recording",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.recording_id IS NULL OR EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.recording_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_recording'; END IF; RETURN NEW;",
                    hash="f95d6e9f24cb72553ced259529b46aab325f8894",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_recording_ba3f1",
                    table="studies_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="only_undone_changes",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."study_id" IS DISTINCT FROM (NEW."study_id") OR OLD."recording_id" IS DISTINCT FROM (NEW."recording_id") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."change" IS DISTINCT FROM (NEW."change") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."created_by_id" IS DISTINCT FROM (NEW."created_by_id") OR OLD."created_at" IS DISTINCT FROM (NEW."created_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8965eede16e55e891ed507c3f416a7626e2786f9",
                    operation="UPDATE",
                    pgid="pgtrigger_only_undone_changes_f971d",
                    table="studies_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['kind']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                (SELECT s.participant_id FROM studies_recording g\n            JOIN studies_session s ON s.id = g.session_id WHERE g.id = r.recording_id), r.recording_id, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="9266b728febd975d6cbade4a806e6939b91ec6fd",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_44e68",
                    table="studies_correction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="6ddc8daf6d9cb26731b1b7cae9466e59fcf90205",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_3bafc",
                    table="studies_correction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["study", "id"], name="audit_by_study"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auditentry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f88c1bd56034e73a552763c4b9a7ade3b094642b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dc50d",
                    table="studies_auditentry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auditentry",
            trigger=pgtrigger.compiler.Trigger(
                name="never_emptied",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') THEN RAISE 'Cannot empty the audit trail'; END IF; RETURN NULL;",
                    hash="7616f28be65f512478fb7e7ddb8da682c33fa83f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_never_emptied_be778",
                    table="studies_auditentry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="analysis",
            constraint=models.CheckConstraint(
                condition=models.Q(("origin__in", ["measured", "estimated", "imported"])), name="analysis_origin"
            ),
        ),
        migrations.AddConstraint(
            model_name="analysis",
            constraint=models.CheckConstraint(
                condition=models.Q(("quality__in", ["good", "check", "repeat", ""])), name="analysis_quality"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analysis",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_recording",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.recording_id IS NULL OR EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.recording_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_recording'; END IF; RETURN NEW;",
                    hash="b9a1add923376e554bd8e0f235c7b39255cf5b4b",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_recording_551e0",
                    table="studies_analysis",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analysis",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="1c4df1a533a888492a8ddbaccf0ed130db97388e",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_fd4e1",
                    table="studies_analysis",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analysis",
            trigger=pgtrigger.compiler.Trigger(
                name="only_erased",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="18ca9ed11f024808bb18fe535723255415dc85b1",
                    operation="DELETE",
                    pgid="pgtrigger_only_erased_1d175",
                    table="studies_analysis",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analysis",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'inputs', 'sources', 'findings', 'file_facts', 'events', 'parameters', 'missing', 'curves']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'inputs', 'sources', 'findings', 'file_facts', 'events', 'parameters', 'missing', 'curves']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                (SELECT s.participant_id FROM studies_recording g\n            JOIN studies_session s ON s.id = g.session_id WHERE g.id = r.recording_id), r.recording_id, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="6821dc8c8cb03f85fd8b4e18ad808a655f86b1ed",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_b1e19",
                    table="studies_analysis",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analysis",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="94ed038446fa2687b130cf6728071479f7a58aee",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_43c61",
                    table="studies_analysis",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="therapyblock",
            constraint=models.UniqueConstraint(fields=("participant", "number"), name="block_number_unique"),
        ),
        migrations.AddConstraint(
            model_name="therapyblock",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_date__gte", models.F("start_date"))),
                name="block_ends_after_start",
                violation_error_message="The block cannot end before it starts.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="therapyblock",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_participant",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.participant_id IS NULL OR EXISTS (SELECT 1 FROM studies_participant WHERE id = NEW.participant_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_participant'; END IF; RETURN NEW;",
                    hash="eaf92b36e06aa03b7580fa44da344d61448aa44a",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_participant_4b2ea",
                    table="studies_therapyblock",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="therapyblock",
            trigger=pgtrigger.compiler.Trigger(
                name="only_cp_is_treated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (EXISTS (SELECT 1 FROM studies_participant WHERE id = NEW.participant_id AND cohort = 'CP' AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'only_cp_is_treated'; END IF; RETURN NEW;",
                    hash="4b2e3334fdfbd8691a9a755474dd4edf08d3d795",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_only_cp_is_treated_8306d",
                    table="studies_therapyblock",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="therapyblock",
            trigger=pgtrigger.compiler.Trigger(
                name="stays_with_child",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="00076e43effa4b2296c1b322770c9f051b5efb44",
                    operation="UPDATE",
                    pgid="pgtrigger_stays_with_child_ed6be",
                    table="studies_therapyblock",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="therapyblock",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['number']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                r.participant_id, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="bee4042ba32608a76bb35b4a773e717c15e4d0de",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_f7f1b",
                    table="studies_therapyblock",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="therapyblock",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="6798501c8ef00799035d6eb2e5cb4fe9db342a3d",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_a1fae",
                    table="studies_therapyblock",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("timepoint__in", ["pre", "post", "follow_up"])), name="session_timepoint"
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("condition__in", ["barefoot", "shoes", "orthosis", "walking_aid"])),
                name="session_condition",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("date__isnull", False), ("is_imported", True), _connector="OR"),
                name="session_has_date",
                violation_error_message="A visit needs its date.",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.UniqueConstraint(
                condition=models.Q(("timepoint", "follow_up"), _negated=True),
                fields=("participant", "block", "timepoint", "condition"),
                name="session_pre_and_post_once",
                nulls_distinct=False,
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.UniqueConstraint(
                condition=models.Q(("date__isnull", False), ("timepoint", "follow_up")),
                fields=("participant", "block", "date", "condition"),
                name="session_follow_up_once_a_day",
                nulls_distinct=False,
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("height_m__gte", 0.5), ("height_m__lte", 2.3)),
                name="session_height",
                violation_error_message="Give the height in metres, between 0.5 and 2.3.",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("mass_kg__gte", 5), ("mass_kg__lte", 250)),
                name="session_mass",
                violation_error_message="Give the body mass in kg, between 5 and 250.",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("sensor_height_m__gte", 0.25), ("sensor_height_m__lte", 1.5)),
                name="session_sensor_height",
                violation_error_message="Give the sensor's height in metres, between 0.25 and 1.5.",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("six_minute_distance_m__gte", 0), ("six_minute_distance_m__lte", 1500)),
                name="session_six_minutes",
                violation_error_message="Give the six-minute distance in metres, up to 1500.",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(("sensor_height_m__lt", models.F("height_m"))),
                name="session_sensor_below_head",
                violation_error_message="The sensor cannot sit higher than the child is tall.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_participant",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.participant_id IS NULL OR EXISTS (SELECT 1 FROM studies_participant WHERE id = NEW.participant_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_participant'; END IF; RETURN NEW;",
                    hash="64cd48cd45ab803537b8b6a3ee7c375684417e4d",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_participant_ff205",
                    table="studies_session",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="block_is_the_childs_own",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.block_id IS NULL OR EXISTS (\n                SELECT 1 FROM studies_therapyblock WHERE id = NEW.block_id AND participant_id = NEW.participant_id)) THEN RAISE check_violation USING MESSAGE = 'block_is_the_childs_own'; END IF; RETURN NEW;",
                    hash="79cc309a426acc3243b570c6e919ed4fc27847c5",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_block_is_the_childs_own_b6629",
                    table="studies_session",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="stays_with_child",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="776be0f093ab3520338915a22ab4ebe33cf87e5d",
                    operation="UPDATE",
                    pgid="pgtrigger_stays_with_child_234e3",
                    table="studies_session",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['timepoint']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                r.participant_id, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="6060c8ce7d59d0652a02a9b6c6edd325728232f5",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_7b1e0",
                    table="studies_session",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="ed1c21d798ff6328b93c0cc2d910f2eb5517270e",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_c3de3",
                    table="studies_session",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="threshold",
            constraint=models.UniqueConstraint(fields=("study", "parameter"), name="threshold_once"),
        ),
        migrations.AddConstraint(
            model_name="threshold",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gt", 0), ("value__lt", 1000000000.0)),
                name="threshold_positive",
                violation_error_message="Give a number above zero. It applies to a rise and to a fall alike.",
            ),
        ),
        migrations.AddConstraint(
            model_name="threshold",
            constraint=models.CheckConstraint(
                condition=models.Q(("citation", ""), _negated=True), name="threshold_is_cited"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="threshold",
            trigger=pgtrigger.compiler.Trigger(
                name="stays_in_study",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."study_id" IS DISTINCT FROM (NEW."study_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e729245817b13925ff9899bac2e94cd75656d4ee",
                    operation="UPDATE",
                    pgid="pgtrigger_stays_in_study_5f3fd",
                    table="studies_threshold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="threshold",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY[]::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="ab70f1351b0ef8ca30e0b048e3b21bd402d4089f",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_2399d",
                    table="studies_threshold",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="threshold",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="6797adf7117ff3ede2de049756a938351736b90a",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_442ee",
                    table="studies_threshold",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="trace",
            constraint=models.UniqueConstraint(fields=("analysis", "key"), name="trace_key_unique"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trace",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="95584f612239b70055dc5bf43de2aebf4a662361",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_2fc34",
                    table="studies_trace",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trace",
            trigger=pgtrigger.compiler.Trigger(
                name="only_erased",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="754386bea9fe737611305d03fd0cbe636a9d74cf",
                    operation="DELETE",
                    pgid="pgtrigger_only_erased_947f7",
                    table="studies_trace",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trace",
            trigger=pgtrigger.compiler.Trigger(
                name="not_added_under_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT 1 FROM studies_analysis p JOIN studies_study s ON s.id = p.study_id\n                WHERE s.state = 'locked' AND p.id IN (SELECT analysis_id FROM added)\n            ) THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            RETURN NULL;\n        ",
                    hash="2471c702bbac159ad6eefe66becd992411ad1953",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_not_added_under_lock_57f95",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="studies_trace",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="trainedmodel",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["moments_optical", "moments_sensors", "forces_sensors"])),
                name="trained_model_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="trainedmodel",
            constraint=models.UniqueConstraint(fields=("study", "kind", "number"), name="trained_model_version_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trainedmodel",
            trigger=pgtrigger.compiler.Trigger(
                name="in_study_of_job",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF NOT (NEW.job_id IS NULL OR EXISTS (SELECT 1 FROM studies_job WHERE id = NEW.job_id AND study_id = NEW.study_id)) THEN RAISE check_violation USING MESSAGE = 'in_study_of_job'; END IF; RETURN NEW;",
                    hash="ebf9e8315eb13c3cb3035f3e0caf8c8217965b0d",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_in_study_of_job_5984a",
                    table="studies_trainedmodel",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trainedmodel",
            trigger=pgtrigger.compiler.Trigger(
                name="trained_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.trained AND NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="d9ddf73b4dfc001e486ba728beae4cc6ce2345f6",
                    operation="UPDATE",
                    pgid="pgtrigger_trained_once_6fceb",
                    table="studies_trainedmodel",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trainedmodel",
            trigger=pgtrigger.compiler.Trigger(
                name="audited",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD; was JSONB; became JSONB; same TEXT[]; context JSONB;",
                    func="\n            IF current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on' THEN RETURN NULL; END IF;\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            was := COALESCE(to_jsonb(OLD) - ARRAY['id', 'study_id', 'version', 'created_at', 'job_id', 'children', 'population', 'card', 'weights']::text[], jsonb_build_object());\n            became := COALESCE(to_jsonb(NEW) - ARRAY['id', 'study_id', 'version', 'created_at', 'job_id', 'children', 'population', 'card', 'weights']::text[], jsonb_build_object());\n            IF was = became THEN RETURN NULL; END IF;\n            same := ARRAY(SELECT key FROM jsonb_each(was - ARRAY['kind', 'number']::text[]) WHERE value = became -> key);\n            context := NULLIF(current_setting('pghistory.context_metadata', true), '')::jsonb;\n            INSERT INTO studies_auditentry (\n                at, study_id, actor_id, by_worker, step, action, subject, subject_pk,\n                participant_id, recording_id, before, after, reason\n            ) VALUES (\n                clock_timestamp(), r.study_id, (context ->> 'user')::bigint, COALESCE(context ? 'worker', false),\n                NULLIF(current_setting('pghistory.context_id', true), '')::uuid,\n                lower(TG_OP), substr(TG_TABLE_NAME, length('studies_') + 1), r.id::text,\n                NULL, NULL, was - same, became - same, COALESCE(context ->> 'reason', '')\n            );\n            RETURN NULL;\n        ",
                    hash="36b5f772473e481c1eb15a296093f0c15760ddcc",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_audited_71156",
                    table="studies_trainedmodel",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trainedmodel",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_by_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE r RECORD;",
                    func="\n            IF TG_OP = 'DELETE' THEN r := OLD; ELSE r := NEW; END IF;\n            IF (SELECT state FROM studies_study WHERE id = r.study_id FOR KEY SHARE) = 'locked' THEN\n                IF NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on') AND to_jsonb(OLD) - ARRAY['version']::text[] IS DISTINCT FROM to_jsonb(NEW) - ARRAY['version']::text[]\n                THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            END IF;\n            RETURN r;\n        ",
                    hash="75358236ddd81c2a3e8aea9483b7595fece0ad44",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_by_lock_dacb6",
                    table="studies_trainedmodel",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="walk",
            constraint=models.UniqueConstraint(fields=("analysis", "number"), name="walk_number_unique"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="walk",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="b1e0e701651859016b75b11eb385bac2af2735e1",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_08a63",
                    table="studies_walk",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="walk",
            trigger=pgtrigger.compiler.Trigger(
                name="only_erased",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0167f59c6600c96bcc9dbe2167b973ded840317d",
                    operation="DELETE",
                    pgid="pgtrigger_only_erased_dfb67",
                    table="studies_walk",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="walk",
            trigger=pgtrigger.compiler.Trigger(
                name="not_added_under_lock",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT 1 FROM studies_analysis p JOIN studies_study s ON s.id = p.study_id\n                WHERE s.state = 'locked' AND p.id IN (SELECT analysis_id FROM added)\n            ) THEN RAISE check_violation USING MESSAGE = 'study_is_locked'; END IF;\n            RETURN NULL;\n        ",
                    hash="fd4e391a40c693b76b6e49dc254d2a5910512036",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_not_added_under_lock_9af8f",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="studies_walk",
                    when="AFTER",
                ),
            ),
        ),
    ]
