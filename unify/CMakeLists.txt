holt_layer(unify holt_term)
