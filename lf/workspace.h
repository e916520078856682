// All that has been declared so far, which the readers of declarations share.
#pragma once

#include "engine/program.h"
#include "frontend/frontend.h"
#include "lf/answers/answer_checker.h"
#include "lf/clause_translator.h"
#include "lf/metatheory/metatheory.h"
#include "lf/modes/modes.h"
#include "lf/reconstruct/reconstructor.h"
#include "lf/terms/signature.h"
#include "lf/terms/store.h"
#include "lf/terms/subordination.h"

namespace holt::lf {

struct Workspace {
  Workspace(Program& program, Reporter& reporter)
      : program(program), reporter(reporter), store(program.limits()) {}

  Program& program;
  Reporter& reporter;
  Store store;
  Signature signature{program.symbols(), store};
  Reconstructor reconstructor{signature};
  Subordination subordination{signature};
  ClauseTranslator translator{signature, program};
  AnswerChecker answer_checker{program, signature};
  ModeTable modes;
  ModeChecker mode_checker{store, modes};
  Metatheory metatheory{signature, subordination, modes, reporter};
  LfOptions options;
  // A query has thrown, so the files that were open then are to be dropped.
  bool query_failed = false;
};

// Adds `constant` to the signature, unless it breaks a mode or a freeze, which throws.
Symbol Declare(Workspace& workspace, const Constant& constant, bool is_clause);

// Throws Error(kMode) if the type of `constant` ends in a family with a mode and breaks it.
void CheckModes(Workspace& workspace, const Constant& constant);

}  // namespace holt::lf
