holt_layer(lprolog holt_term holt_support)
