holt_layer(term holt_support)
