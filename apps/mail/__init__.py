"""Outgoing e-mail, queued in the database and retried."""
