"""A simulated shop floor, on which replans are tried. It shares no code with the product."""
