holt_layer(lf holt_term)
