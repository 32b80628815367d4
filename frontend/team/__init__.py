"""Running a study: settings, members, consent, audit, lock and reprocessing."""
