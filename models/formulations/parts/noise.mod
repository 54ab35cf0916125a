param noise := 1e-7;               # [\epsilon] decimals do not add up exactly
