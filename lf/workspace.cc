#include "lf/workspace.h"

#include "lf/modes/mode_report.h"
#include "lf/syntax/printer.h"

namespace holt::lf {

Symbol Declare(Workspace& workspace, const Constant& constant, bool is_clause) {
  CheckModes(workspace, constant);
  workspace.subordination.Admit(constant, is_clause);
  const Symbol symbol = workspace.signature.Add(constant);
  if (is_clause) {
    workspace.signature.AddClause(symbol);
    workspace.translator.NoteNewClause(Signature::TargetOf(constant.type));
  }
  if (workspace.options.echo) {
    Printer printer(workspace.signature, workspace.options);
    workspace.reporter.Output(printer.Declaration(symbol, LfOptions::Layout::kQuantified) + "\n");
  }
  return symbol;
}

void CheckModes(Workspace& workspace, const Constant& constant) {
  if (workspace.modes.empty() || !workspace.modes.contains(Signature::TargetOf(constant.type)))
    return;
  if (const auto fault = workspace.mode_checker.Check(constant.type)) {
    throw ReportModeFault(workspace.signature, workspace.modes, constant, *fault);
  }
}

}  // namespace holt::lf
