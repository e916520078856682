holt_layer(grammar holt_lprolog holt_table)
target_link_libraries(holt_grammar PRIVATE holt::gmp holt::re2)
