"""Every change to a study goes through a service here, which checks, writes and audits in one transaction."""
