// Problems and answers in the form that Twelf gives them, which its clients parse.
#pragma once

#include <string>
#include <string_view>

#include "holt/query.h"
#include "holt/result.h"

namespace holt::cli::twelf {

// The file name of text that came from the client.
inline constexpr std::string_view kClientFile = "stdIn";

// `file:2.8-2.11 Error: `, where `label` is "Error", and then the message and the notes.
std::string ShowProblem(std::string_view label, const api::Problem& problem);

// The problem that ends a command that the client has interrupted.
api::Problem Interruption();
// One that ShowFailure gives as just this line.
api::Problem Refusal(std::string line);
// Why a command has ended.
std::string ShowFailure(const api::Problem& problem);

// The substitution, last variable first; then the proof, and any equations that are left.
std::string ShowAnswer(const api::Answer& answer);

}  // namespace holt::cli::twelf
