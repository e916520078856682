holt_layer(engine holt_index)
