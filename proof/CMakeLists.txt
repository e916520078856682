holt_layer(proof holt_table)
