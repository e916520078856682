holt_layer(table holt_engine Boost::headers)
