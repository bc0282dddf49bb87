"""What a calibration concludes."""
