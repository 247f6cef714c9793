"""What is due, and the reminders about it."""
