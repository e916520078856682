#include "lf/answers/fingerprint.h"

#include "support/stack.h"

namespace holt::lf {

uint64_t SignatureFingerprint::Current() {
  for (; constants_seen_ < signature_.symbols().size(); ++constants_seen_) {
    const Symbol symbol = signature_.symbols()[constants_seen_];
    const uint64_t type = DigestOf(signature_[symbol].type);
    const uint64_t definition = DigestOf(signature_[symbol].definition);
    digest_.Add(signature_.NameOf(symbol)).Add(type).Add(definition);
  }
  return digest_.value();
}

uint64_t SignatureFingerprint::DigestOf(const Expr* expr) {
  if (expr == nullptr) return 0;
  if (StackIsLow()) return OnFreshStack([&] { return DigestOf(expr); });
  signature_.store().limits().Poll();
  const bool is_shared = expr->has(Expr::kShared);
  if (const auto known = is_shared ? shared_.find(expr) : shared_.end(); known != shared_.end()) {
    return known->second;
  }
  certificate::Digest digest;
  if (expr->form == Form::kConstant) {
    digest.Add("constant").Add(signature_.NameOf(expr->constant()));
  } else if (expr->form == Form::kBound) {
    digest.Add("bound").Add(expr->index());
  } else if (expr->form == Form::kType) {
    digest.Add("type");
  } else {
    digest.Add(expr->form == Form::kPi ? "pi" : expr->binds() ? "lambda" : "arrow");
  }
  for (const Expr* part : Exprs(expr->parts, expr->count)) digest.Add(DigestOf(part));
  if (is_shared) shared_[expr] = digest.value();
  return digest.value();
}

}  // namespace holt::lf
