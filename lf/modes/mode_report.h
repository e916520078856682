// Turns a fault that the mode checker found into an error in the user's terms.
#pragma once

#include "lf/modes/modes.h"
#include "lf/terms/signature.h"
#include "support/diagnostic.h"

namespace holt::lf {

// Reads the text of `clause` again to find the place, since a %mode may come long after it.
Error ReportModeFault(Signature& signature, const ModeTable& table, const Constant& clause,
                      const ModeFault& fault);

}  // namespace holt::lf
