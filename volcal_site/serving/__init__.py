"""The web server of `volcal serve`, and what it does besides answering."""
