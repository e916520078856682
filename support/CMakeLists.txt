holt_layer(support absl::strings absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
           absl::function_ref Boost::context Threads::Threads)
