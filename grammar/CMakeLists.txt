holt_layer(grammar holt_lprolog holt_table)
