// Tells AddressSanitizer which parts of memory that holt manages itself are in use. In other builds
// these do nothing.
#pragma once

#include <cstddef>

#if defined(__SANITIZE_ADDRESS__)
#define HOLT_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HOLT_ADDRESS_SANITIZER
#endif
#endif

#ifdef HOLT_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

namespace holt {

#ifdef HOLT_ADDRESS_SANITIZER
inline void Poison(const void* start, size_t bytes) { __asan_poison_memory_region(start, bytes); }
inline void Unpoison(const void* start, size_t bytes) {
  __asan_unpoison_memory_region(start, bytes);
}
#else
inline void Poison(const void* /*start*/, size_t /*bytes*/) {}
inline void Unpoison(const void* /*start*/, size_t /*bytes*/) {}
#endif

}  // namespace holt
