holt_layer(engine holt_index)
holt_scalar_code(holt_engine)
