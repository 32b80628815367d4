"""Signing in, a user's own account, invitations, and the site administrator's pages."""
