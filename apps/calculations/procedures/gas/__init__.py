"""ASTM D1071: gas measures, bell provers and gas meters."""
