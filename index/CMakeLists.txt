holt_layer(index holt_unify)
