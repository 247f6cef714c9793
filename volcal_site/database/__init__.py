"""Starting, upgrading and backing up a laboratory's Postgres."""
