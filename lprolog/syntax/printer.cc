#include "lprolog/syntax/printer.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

#include "lprolog/teyjus/vocabulary.h"
#include "support/stack.h"
#include "term/integers.h"
#include "term/literals.h"

namespace holt::lprolog {
namespace {

constexpr int kArgumentLevel = kApplicationLevel + 1;
// The binders that the printer adds are parameters, at levels that no search reaches.
constexpr Level kFirstAdded = Level{1} << 27;

Term AddedBinder(size_t number) {
  return Term::Parameter(kFirstAdded + static_cast<Level>(number));
}

// What follows the backslash that stands for `c` in a string, or NUL if it stands for itself.
char EscapeLetter(char c) {
  switch (c) {
    case '\n':
      return 'n';
    case '\b':
      return 'b';
    case '\t':
      return 't';
    case '\r':
      return 'r';
    case '\\':
    case '"':
      return c;
    default:
      return '\0';
  }
}

}  // namespace

std::string ExactFloat(double value) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value).ptr);
  if (std::isfinite(value) && text.find('.') == text.npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

void Printer::NameSlots(std::span<const std::string_view> names) {
  for (uint32_t slot = 0; slot < names.size(); ++slot) {
    if (!names[slot].empty()) variables_[Term::Slot(slot)] = names[slot];
  }
  Reserve(names);
}

void Printer::Reserve(std::span<const std::string_view> names) {
  reserved_.insert(names.begin(), names.end());
}

inline const Printer::Spelling& Printer::SpellingOf(Symbol symbol) {
  Spelling& spelling = spellings_[static_cast<size_t>(symbol) % spellings_.size()];
  if (spelling.symbol == symbol) [[likely]] {
    return spelling;
  }
  std::string_view name = symbols_.name(symbol);
  if (symbol == Symbol::kNil) name = notation_ != nullptr ? "nil" : "[]";
  if (symbol == Symbol::kCons && notation_ != nullptr) name = "::";
  spelling = {symbol, notation_ != nullptr ? notation_->OperatorOf(symbol, name) : OperatorOf(name),
              name, symbols_.is_string(symbol)};
  return spelling;
}

inline const Operator* Printer::OperatorOfHead(Term term) {
  static constexpr Operator kAs{0};
  if (term.symbol() == Symbol::kAs) return &kAs;
  const std::optional<Operator>& fixity = SpellingOf(term.symbol()).fixity;
  return fixity ? &*fixity : nullptr;
}

inline bool Printer::IsLiteral(Term term) const {
  if (term.is_constant()) return symbols_.is_string(term.symbol());
  return IsInteger(term) || term.Is(Symbol::kFloat, 2);
}

inline Term Printer::Normal(Term term) const {
  if (heap_ == nullptr) return term;
  term = heap_->HeadNormal(term);
  const bool freezes = freezer_ != nullptr && (term.is_flexible() || term.is_lambda());
  return freezes ? freezer_->Freeze(term) : term;
}

std::string Printer::BinderName(Level level) const {
  if (notation_ == nullptr) return 'c' + std::to_string(level);
  const auto added_before = std::ranges::upper_bound(added_, level) - added_.begin();
  return 'W' + std::to_string(level - first_binder_ + added_before + 1);
}

std::string Printer::ShowOperand(Term term) {
  return Show(term, (notation_ != nullptr ? BuiltInOperator("=")->level : kComparisonLevel) + 1,
              false);
}

std::string Printer::Show(Term term, int level, bool last) {
  if (heap_ == nullptr) {
    first_binder_ = term.level_needed();
    level_ = first_binder_ + term.binders_needed();
  }
  Write(term, level, last);
  return std::exchange(text_, {});
}

void Printer::Write(Term term, int level, bool last) {
  const size_t outer = frames_.size();
  Begin(term, level, last);
  while (frames_.size() > outer) {
    if (Continue(frames_.back())) continue;
    if (frames_.back().bracketed) text_ += ')';
    frames_.pop_back();
  }
}

inline void Printer::Push(Frame frame) {
  if (frame.bracketed) text_ += '(';
  frames_.push_back(frame);
}

void Printer::Begin(Term term, int level, bool last, uint32_t binders) {
  limits_.Poll();
  term = Normal(term);
  if (IsLiteral(term)) return WriteLiteral(term);
  if (notation_ != nullptr) {
    // Teyjus brackets every lambda that is an operand, and cannot read an operator that lacks one.
    last = level == kBinderLevel;
    const std::optional<Operator> op = SpellingOf(term.symbol()).fixity;
    if (op && op->operands() > term.arity()) {
      binders = std::max(binders, static_cast<uint32_t>(op->operands() - term.arity()));
    }
    if (binders > 0 && !term.is_lambda() && !term.head().is_slot()) {
      return BeginExpansion(term, last, binders);
    }
  }
  if (term.is_lambda()) {
    Push({.term = term,
          .binders = binders > 0 ? binders - 1 : 0,
          .form = Frame::kLambda,
          .bracketed = !last});
    text_ += BinderName(level_++) + (notation_ != nullptr ? "\\ " : " \\ ");
  } else if (!term.has_arguments()) {
    WriteAtom(term);
  } else if (notation_ == nullptr && term.Is(Symbol::kCons, 2)) {
    Push({.term = term, .form = Frame::kList});
  } else if (is_own_output() && Has(term, kCollectionName, 2)) {
    text_ += "{{ ";
    WriteBindings(Normal(term.argument(1)));
    text_ += " }}";
  } else {
    BeginApplication(term, level, last, 0);
  }
}

// Stored terms are eta-short, so this puts back the binders that a reader expects.
void Printer::BeginExpansion(Term term, bool last, uint32_t binders) {
  Push({.term = term, .binders = binders, .form = Frame::kExpansion, .bracketed = !last});
  for (uint32_t i = 0; i < binders; ++i) {
    std::string& name = variables_[AddedBinder(added_.size())];
    name = BinderName(level_);
    text_ += name + "\\ ";
    added_.push_back(level_);
  }
  BeginApplication(term, kBinderLevel, true, binders);
}

// The latest `added` binders follow the term's own arguments.
inline void Printer::BeginApplication(Term term, int level, bool last, uint32_t added) {
  const Term head = term.head();
  const size_t arguments = term.spine().size() + added;
  const Operator* op = OperatorOfHead(head);
  const bool operation = op != nullptr && arguments == op->operands();
  // In Elpi's dialect a quantifier is bracketed whole, rather than its lambda.
  const bool quantifier = notation_ == nullptr && arguments == 1 &&
                          (head.symbol() == Symbol::kPi || head.symbol() == Symbol::kSigma);
  const bool bracketed =
      operation ? op->level < level : level > kApplicationLevel || (quantifier && !last);
  Push({.term = term,
        .binders = added,
        .form = operation ? Frame::kOperation : Frame::kApplication,
        .bracketed = bracketed,
        .last = last || bracketed});
  if (operation) return;
  if (head.is_constant() && op == nullptr && !SpellingOf(head.symbol()).is_string) {
    text_ += SpellingOf(head.symbol()).name;
  } else if (IsLiteral(head) && (notation_ == nullptr || !head.is_constant())) {
    WriteLiteral(head);
  } else {
    WriteAtom(head);
  }
}

inline void Printer::BeginArgument(const Frame& frame, size_t position, int level, bool last) {
  const Terms spine = frame.term.spine();
  const Term argument = position < spine.size()
                            ? spine[position]
                            : AddedBinder(added_.size() - frame.binders + position - spine.size());
  const size_t binders =
      notation_ != nullptr ? notation_->Binders(frame.term.head().symbol(), position) : 0;
  Begin(argument, level, last, static_cast<uint32_t>(binders));
}

inline bool Printer::Continue(Frame& frame) {
  switch (frame.form) {
    case Frame::kApplication:
      return ContinueApplication(frame);
    case Frame::kOperation:
      return ContinueOperation(frame);
    case Frame::kList:
      return ContinueList(frame);
    case Frame::kLambda:
      if (frame.parts_begun++ == 0) {
        Begin(frame.term.body(), kBinderLevel, true, frame.binders);
        return true;
      }
      --level_;
      break;
    case Frame::kExpansion:
      added_.resize(added_.size() - frame.binders);
      break;
  }
  return false;
}

inline bool Printer::ContinueApplication(Frame& frame) {
  const size_t arguments = frame.term.spine().size() + frame.binders;
  if (frame.parts_begun == arguments) return false;
  const size_t position = frame.parts_begun++;
  text_ += ' ';
  BeginArgument(frame, position, kArgumentLevel, frame.parts_begun == arguments && frame.last);
  return true;
}

// The first part is what comes before the operator, and the second is the rest.
bool Printer::ContinueOperation(Frame& frame) {
  const uint32_t part = frame.parts_begun++;
  if (part == 2) return false;
  const Operator* op = OperatorOfHead(frame.term);
  HOLT_ASSERT(op != nullptr);
  const bool has_left = op->fixity != Operator::Fixity::kPrefix;
  if (part == 0) {
    if (has_left) BeginArgument(frame, 0, op->left_level(), false);
    return true;
  }
  const std::string_view name = SpellingOf(frame.term.symbol()).name;
  if (has_left && (name != "," || imitates_)) text_ += ' ';
  text_ += name;
  if (op->fixity == Operator::Fixity::kPostfix) return false;
  text_ += ' ';
  BeginArgument(frame, op->operands() - 1, op->right_level(), frame.last);
  return true;
}

bool Printer::ContinueList(Frame& frame) {
  if (std::exchange(frame.parts_begun, 1) == 0) {
    text_ += '[';
    Begin(frame.term.argument(0), kCommaLevel + 1, false);
    return true;
  }
  const Term rest = frame.term.is_null() ? kEmptyList : Normal(frame.term.argument(1));
  if (rest == kEmptyList) {
    text_ += ']';
    return false;
  }
  const bool goes_on = rest.Is(Symbol::kCons, 2);
  frame.term = goes_on ? rest : Term();
  text_ += goes_on ? ", " : " | ";
  Begin(goes_on ? rest.argument(0) : rest, kCommaLevel + 1, !goes_on);
  return true;
}

bool Printer::Has(Term term, std::string_view name, size_t arity) const {
  return term.arity() == arity && symbols_.name(term.symbol()) == name;
}

void Printer::WriteBindings(Term tree) {
  if (StackIsLow()) return OnFreshStack([&] { WriteBindings(tree); });
  for (; Has(tree, kBranchName, 6); tree = Normal(tree.argument(5))) {
    WriteBindings(Normal(tree.argument(2)));
    Write(tree.argument(3), kBinderLevel, false);
    if (const Term value = Normal(tree.argument(4)); !Has(value, kUnitName, 0)) {
      text_ += " -> ";
      Write(value, kBinderLevel, false);
    }
    text_ += "; ";
  }
}

void Printer::WriteLiteral(Term term) {
  if (term.is_small_integer()) {
    std::array<char, 24> digits{};
    const char* end = std::to_chars(digits.begin(), digits.end(), term.small_integer()).ptr;
    text_.append(digits.data(), end - digits.data());
  } else if (IsInteger(term)) {
    text_ += IntegerToString(term, limits_);
  } else if (std::optional<double> real = AsFloat(term)) {
    // Freezing loses the sign that MakeNegativeZero notes.
    if (freezer_ != nullptr) real = std::bit_cast<double>(UnboxBits(term));
    text_ += is_own_output() || imitates_ ? std::to_string(*real) : ExactFloat(*real);
  } else {
    WriteString(symbols_.name(term.symbol()));
  }
}

void Printer::WriteString(std::string_view text) {
  if (is_own_output()) {
    text_ += text;
    return;
  }
  text_ += '"';
  for (const char c : text) {
    const char letter = imitates_ ? '\0' : EscapeLetter(c);
    if (letter != '\0') text_ += '\\';
    text_ += letter != '\0' ? letter : c;
  }
  text_ += '"';
}

void Printer::WriteAtom(Term atom) {
  if (atom.is_constant()) {
    const Spelling& spelling = SpellingOf(atom.symbol());
    const bool bare = !spelling.fixity || (is_own_output() && IsQuotedName(spelling.name));
    if (!bare) text_ += '(';
    text_ += spelling.name;
    if (!bare) text_ += ')';
  } else if (atom.is_parameter() && !variables_.contains(atom)) {
    text_ += 'c' + std::to_string(atom.level());
  } else if (atom.is_bound()) {
    text_ += BinderName(level_ - 1 - atom.index());
  } else if (atom.is_barrier()) {
    text_ += '!';
  } else {
    std::string& name = variables_[atom];
    while (name.empty()) {
      name = (imitates_ ? "_T" : "X") + std::to_string(next_variable_++);
      if (reserved_.contains(name)) name.clear();
    }
    text_ += name;
  }
}

}  // namespace holt::lprolog
