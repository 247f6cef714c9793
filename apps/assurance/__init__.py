"""Control charts, traceability, impact analysis, replay and due dates."""
