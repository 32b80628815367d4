"""From the recordings that count to changes, verdicts and cohort results. Pages, REST and exports all ask here."""
