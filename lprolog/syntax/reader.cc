#include "lprolog/syntax/reader.h"

#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstdlib>

#include "lprolog/syntax/declarations.h"
#include "lprolog/syntax/teyjus.h"

namespace holt::lprolog {
namespace {

using Kind = Declaration::Kind;

bool IsFile(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

// The file that `accumulate` names, relative to the file that holds it.
std::string Locate(const Declaration& accumulate) {
  const std::string& from = accumulate.at.file->name();
  std::string stem(accumulate.name);
  if (!stem.starts_with('/')) stem.insert(0, from, 0, from.rfind('/') + 1);
  std::vector<std::string> paths = {stem + ".elpi", stem + ".mod"};
  if (from.ends_with(".mod")) std::swap(paths[0], paths[1]);
  if (!accumulate.target.empty()) paths = {stem + std::string(accumulate.target)};
  if (stem.ends_with(".elpi") || stem.ends_with(".mod")) paths = {stem};
  for (const std::string& path : paths) {
    if (IsFile(path)) return path;
  }
  Reject(ErrorCode::kFile, accumulate.at,
         "there is no file '" + paths[0] + (paths.size() > 1 ? "' or '" + paths[1] : "") + "'");
}

}  // namespace

void Reader::Read(SourceFile source, std::vector<Declaration>& out) {
  if (FirstVisit(source.name(), {})) Splice(Keep(std::move(source)), {}, out);
}

void Reader::Rollback() {
  for (const Visit& visit : uncommitted_) visited_.erase(visit);
  uncommitted_.clear();
}

bool Reader::FirstVisit(const std::string& path, const Position& position) {
  std::array<char, PATH_MAX> real{};
  if (realpath(path.c_str(), real.data()) == nullptr) return true;  // Text that is in no file.
  const auto [visit, first] = visited_.emplace(real.data(), position.space);
  if (first) uncommitted_.push_back(*visit);
  return first;
}

void Reader::ReadPath(const std::string& path, Location from, const Position& position,
                      std::vector<Declaration>& out) {
  if (!FirstVisit(path, position)) return;
  const SourceFile* file = nullptr;
  try {
    file = &Keep(SourceFile::Read(path));
  } catch (Error& error) {
    if (error.diagnostic().place.file.empty()) error.diagnostic().place = from.place();
    throw;
  }
  Splice(*file, position, out);
}

void Reader::Splice(const SourceFile& file, const Position& position,
                    std::vector<Declaration>& out) {
  const Location start = {&file, {}};
  std::vector<Position> open = {{position.space, position.depth + 1}};
  out.push_back({.kind = Kind::kFile, .at = start});
  if (const std::string& name = file.name(); name.ends_with(".mod")) {
    const std::string signature = name.substr(0, name.rfind('.')) + ".sig";
    if (IsFile(signature)) ReadPath(signature, start, open.back(), out);
  }
  std::vector<Declaration> declarations = ParseDeclarations(file, WholeOf(file), workspace_);
  ChooseImports(declarations, out);
  for (const Declaration& declaration : declarations) {
    if (open.back().depth > kMaxNesting) {
      Reject(ErrorCode::kLimit, declaration.at,
             "namespaces and accumulated files nest more than " + std::to_string(kMaxNesting) +
                 " deep");
    }
    if (declaration.kind == Kind::kAccumulate) {
      ReadPath(Locate(declaration), declaration.at, open.back(), out);
      continue;
    }
    out.push_back(declaration);
    if (declaration.kind == Kind::kEnd) {
      open.pop_back();
    } else if (declaration.kind == Kind::kNamespace || declaration.kind == Kind::kBlock) {
      Position inner = {open.back().space, open.back().depth + 1};
      if (declaration.kind == Kind::kNamespace) inner.space.append(declaration.name).append(".");
      open.push_back(std::move(inner));
    }
  }
  out.push_back({.kind = Kind::kEnd, .at = start});
}

}  // namespace holt::lprolog
