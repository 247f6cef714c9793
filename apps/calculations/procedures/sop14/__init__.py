"""NIST SOP 14: gravimetric calibration of volumetric ware on an electronic balance."""
