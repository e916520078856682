holt_layer(lf holt_proof)
