"""From a file's bytes to rows of cells, however a spreadsheet or an editor saved it."""
