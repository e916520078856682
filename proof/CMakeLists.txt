holt_layer(proof holt_unify)
