"""One module for each paper sheet. A module lists its forms in `FORMS`."""
