holt_layer(table holt_engine Boost::headers)
holt_scalar_code(holt_table)
