// Checks a certificate's claim that a query has no other answers.
#pragma once

#include <string>
#include <vector>

#include "engine/program.h"
#include "proof/certificate/closed_table.h"
#include "proof/harrop/closure.h"
#include "proof/logic/bridge.h"

namespace holt {

// `answers` are from Bridge::ImportAnswer.
harrop::Entry QueryEntry(Bridge& bridge, const Goal& goal, std::vector<harrop::Term> answers);

// Throws Error(kCertificate) unless `table` shows that every solution of the query is an instance
// of one of its answers.
void CheckExhaustive(Bridge& bridge, const harrop::Entry& query,
                     const certificate::ClosedTable& table);

// The goal of `entry` with one of its answers in it, in the user's syntax, between backquotes.
std::string ShowInstance(Bridge& bridge, const harrop::Entry& entry, harrop::Term answer);

}  // namespace holt
