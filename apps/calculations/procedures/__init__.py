"""One module for each procedure. A module announces its procedures in `PROCEDURES`."""
