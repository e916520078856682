#include "api/guard.h"

#include <exception>
#include <new>
#include <stdexcept>

#include "support/check.h"
#include "support/memory_cap.h"

namespace holt::api {
namespace {

const char* CodeName(ErrorCode code) {
  switch (code) {
    case ErrorCode::kSyntax:
      return "syntax";
    case ErrorCode::kType:
      return "type";
    case ErrorCode::kMode:
      return "mode";
    case ErrorCode::kWorlds:
      return "worlds";
    case ErrorCode::kCoverage:
      return "coverage";
    case ErrorCode::kTermination:
      return "termination";
    case ErrorCode::kUniqueness:
      return "uniqueness";
    case ErrorCode::kDeterminacy:
      return "determinacy";
    case ErrorCode::kStratification:
      return "stratification";
    case ErrorCode::kRuntime:
      return "runtime";
    case ErrorCode::kLimit:
      return "limit";
    case ErrorCode::kUnsupported:
      return "unsupported";
    case ErrorCode::kUnverified:
      return "unverified";
    case ErrorCode::kCount:
      return "count";
    case ErrorCode::kCertificate:
      return "certificate";
    case ErrorCode::kFile:
      return "file";
  }
  return "internal";
}

LimitCause PublicCause(holt::LimitCause cause) {
  switch (cause) {
    case holt::LimitCause::kMemory:
      return LimitCause::kMemory;
    case holt::LimitCause::kTime:
      return LimitCause::kTime;
    case holt::LimitCause::kCancelled:
      return LimitCause::kCancelled;
  }
  HOLT_UNREACHABLE();
}

}  // namespace

Place ToPublic(const holt::Place& place) {
  return {place.file,      place.line,        place.column,   place.length,
          place.line_text, place.text_column, place.end_line, place.end_column};
}

Problem ToPublic(const Diagnostic& diagnostic) {
  Problem problem{CodeName(diagnostic.code), diagnostic.message, ToPublic(diagnostic.place)};
  problem.cause = PublicCause(diagnostic.cause);
  for (const holt::Note& note : diagnostic.notes) {
    problem.notes.push_back({ToPublic(note.place), note.message});
  }
  return problem;
}

Statistics ToPublic(const holt::Statistics& counts) {
  return {counts.steps, counts.entries, counts.answers, counts.suspensions,
          counts.bytes, counts.reused,  counts.kept};
}

Problem CurrentProblem() {
  HOLT_ASSERT(std::current_exception() != nullptr);
  // Short enough to need no allocation.
  constexpr const char* kOutOfMemory = "out of memory";
  try {
    throw;
  } catch (const Error& error) {
    return ToPublic(error.diagnostic());
  } catch (const MemoryCapReached& reached) {
    return {"limit", reached.what()};
  } catch (const std::bad_alloc&) {
    return {"limit", kOutOfMemory};
  } catch (const std::length_error&) {
    return {"limit", kOutOfMemory};
  } catch (const std::invalid_argument& misuse) {
    return {"usage", misuse.what()};
  } catch (const std::exception& other) {
    return {"internal", other.what()};
  }
}

void ApplyLimits(const Limits& wanted, holt::Limits& limits) {
  limits.SetTimeout(wanted.seconds);
  const auto in_bytes = [](std::optional<size_t> mebibytes) {
    return mebibytes ? std::optional(FromMebibytes(*mebibytes)) : std::nullopt;
  };
  limits.SetMemory(in_bytes(wanted.memory_mib));
  limits.memory().set_limit(in_bytes(wanted.engine_memory_mib));
}

}  // namespace holt::api
