"""What runs unattended, and the page that says whether it does."""
