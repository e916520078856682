holt_layer(unify holt_term)
holt_scalar_code(holt_unify)
