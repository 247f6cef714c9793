"""How the laboratory does each procedure, so that no sheet starts blank."""
