"""What a calculation gives, and its arrangement for reading."""
