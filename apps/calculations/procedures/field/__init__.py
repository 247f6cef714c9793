"""NBSIR 77-1214: inspecting measures, and testing liquid meters in the field."""
