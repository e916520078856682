// Turns the terms that a caller gives into the data that a front end takes. A term that is not well
// formed is a std::invalid_argument.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/data.h"
#include "holt/engine.h"
#include "holt/term.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::api {

std::vector<GivenValue> ToData(const std::map<std::string, Term>& values, holt::Limits& limits);
std::vector<GivenFact> ToData(std::span<const Fact> facts, holt::Limits& limits);

// A text with one fact on each line, for the places of errors. Sets their spans. Nothing parses it.
SourceFile ShowFacts(std::span<GivenFact> facts, holt::Limits& limits);
// As in ` where X is 1, Y is "a"`; empty if there are no values.
std::string ShowValues(std::span<GivenValue> values, holt::Limits& limits);

// The bytes by which a certificate holds them; empty if there are no values.
std::string EncodeValues(std::span<const GivenValue> values);
// Throws Error(kCertificate) unless they are well formed.
std::vector<GivenValue> DecodeValues(std::string_view bytes, holt::Limits& limits);

}  // namespace holt::api
