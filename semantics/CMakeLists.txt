holt_layer(semantics holt_table)
