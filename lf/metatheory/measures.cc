#include "lf/metatheory/measures.h"

#include <algorithm>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "lf/syntax/parser.h"
#include "support/diagnostic.h"

namespace holt::lf {
namespace {

class MeasureFinder {
 public:
  MeasureFinder(Theory& theory, const Assertion& assertion);

  // One for each call pattern.
  std::vector<Measure> Find(const Order& order, bool wants_inputs) const;
  [[noreturn]] void Fail(Span span, const std::string& message) const {
    throw Error(ErrorCode::kTermination, message, assertion_.origin.file->PlaceOf(span));
  }

 private:
  struct Position {
    size_t call;
    uint32_t argument;
  };
  std::string Quoted(Name name) const { return Quote(theory_.signature().names().text(name)); }

  Theory& theory_;
  const Assertion& assertion_;
  absl::flat_hash_map<Name, Position> positions_;
};

MeasureFinder::MeasureFinder(Theory& theory, const Assertion& assertion)
    : theory_(theory), assertion_(assertion) {
  for (size_t i = 0; i < assertion.calls.size(); ++i) {
    const CallPattern& call = assertion.calls[i];
    uint32_t argument = theory.signature()[call.family].implicit;
    for (const Name name : call.arguments) {
      if (name != Name::kNone && !positions_.try_emplace(name, Position{i, argument}).second) {
        Fail(call.origin.span, absl::StrCat(Quoted(name), " names two arguments"));
      }
      ++argument;
    }
  }
}

std::vector<Measure> MeasureFinder::Find(const Order& order, bool wants_inputs) const {
  const std::vector<CallPattern>& calls = assertion_.calls;
  std::vector<Measure> measures(calls.size());
  size_t length = 0;
  for (size_t i = 0; i < order.size(); ++i, ++length) {
    const OrderNode& node = order[i];
    if (node.kind == OrderNode::kLexicographic || node.kind == OrderNode::kSimultaneous) {
      for (Measure& measure : measures) measure.push_back({node.kind, node.children});
      continue;
    }
    const bool is_mutual = node.kind == OrderNode::kMutual;
    for (const OrderNode& leaf :
         std::span(order).subspan(is_mutual ? i + 1 : i, is_mutual ? node.children : 1)) {
      const auto [call, argument] = positions_.at(leaf.argument);
      if (wants_inputs && theory_.modes().at(calls[call].family).modes[argument] != Mode::kInput) {
        Fail(leaf.span,
             absl::StrCat(Quoted(leaf.argument), " is no input, so it cannot be in the order"));
      }
      measures[call].push_back({.kind = OrderNode::kArgument, .argument = argument});
    }
    for (size_t call = 0; call < calls.size(); ++call) {
      if (measures[call].size() == length + 1) continue;
      Fail(node.span, absl::StrCat("this must name one argument of each call pattern, but names ",
                                   measures[call].size() - length, " of ",
                                   theory_.Quoted(calls[call].family)));
    }
    i += node.children;
  }
  return measures;
}

}  // namespace

TerminationOrder ResolveTermination(Theory& theory, const Assertion& assertion) {
  std::vector<Measure> measures = MeasureFinder(theory, assertion).Find(assertion.order, true);
  TerminationOrder order;
  for (size_t i = 0; i < measures.size(); ++i) {
    // As in Twelf, the last pattern of a family is the one that counts.
    if (const auto earlier = order.IndexOf(assertion.calls[i].family)) {
      order.measures[*earlier] = std::move(measures[i]);
      continue;
    }
    order.families.push_back(assertion.calls[i].family);
    order.measures.push_back(std::move(measures[i]));
  }
  return order;
}

std::vector<Reduction> ResolveReductions(Theory& theory, const Assertion& assertion) {
  const MeasureFinder finder(theory, assertion);
  std::vector<Measure> smaller = finder.Find(assertion.order, false);
  std::vector<Measure> larger = finder.Find(assertion.larger_order, false);
  std::vector<Reduction> reductions;
  for (size_t i = 0; i < smaller.size(); ++i) {
    if (!std::ranges::equal(smaller[i], larger[i], [](const auto& left, const auto& right) {
          return left.kind == right.kind && left.children == right.children;
        })) {
      finder.Fail(assertion.larger_order[0].span, "the two orders must have the same shape");
    }
    reductions.push_back({assertion.calls[i].family, std::move(smaller[i]), assertion.relation,
                          std::move(larger[i])});
  }
  return reductions;
}

}  // namespace holt::lf
