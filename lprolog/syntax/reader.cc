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

std::string FolderOf(const SourceFile& file) {
  return file.name().substr(0, file.name().rfind('/') + 1);
}

// The files that `accumulate` may mean.
std::vector<std::string> NamesFor(const Declaration& accumulate) {
  const std::string stem(accumulate.name);
  if (stem.ends_with(".elpi") || stem.ends_with(".mod")) return {stem};
  if (!accumulate.target.empty()) return {stem + std::string(accumulate.target)};
  if (accumulate.at.file->name().ends_with(".mod")) return {stem + ".mod", stem + ".elpi"};
  return {stem + ".elpi", stem + ".mod"};
}

std::string PathIn(const std::string& folder, const std::string& name) {
  if (name.starts_with('/') || folder.empty()) return name;
  return folder + (folder.ends_with('/') ? "" : "/") + name;
}

}  // namespace

std::optional<std::string> Reader::Search(std::span<const std::string> names, Location from,
                                          const SourceFile* also) const {
  const FileAccess& access = workspace_.files;
  if (!access.allowed) Reject(ErrorCode::kFile, from, "access to files is forbidden");
  std::vector<std::string> folders = {FolderOf(*from.file)};
  if (also != nullptr) folders.push_back(FolderOf(*also));
  folders.insert(folders.end(), access.search_path.begin(), access.search_path.end());
  for (const std::string& folder : folders) {
    for (const std::string& name : names) {
      if (std::string path = PathIn(folder, name); IsFile(path)) return path;
    }
  }
  return std::nullopt;
}

std::string Reader::Locate(std::span<const std::string> names, Location from,
                           const SourceFile* also) const {
  if (std::optional<std::string> path = Search(names, from, also)) return *std::move(path);
  std::string message = "there is no file";
  for (const std::string& name : names) {
    message += (&name == names.data() ? " '" : " or '") + PathIn(FolderOf(*from.file), name) + "'";
  }
  if (!workspace_.files.search_path.empty()) message += ", nor is it on the search path";
  Reject(ErrorCode::kFile, from, std::move(message));
}

const SourceFile& Reader::Fetch(const std::string& path, Location from) {
  try {
    return Keep(workspace_.files.read(path));
  } catch (Error& error) {
    if (error.diagnostic().place.file.empty()) error.diagnostic().place = from.place();
    throw;
  }
}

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
  if (FirstVisit(path, position)) Splice(Fetch(path, from), position, out);
}

void Reader::Splice(const SourceFile& file, const Position& position,
                    std::vector<Declaration>& out) {
  const Location start = {&file, {}};
  std::vector<Position> open = {{position.space, position.depth + 1}};
  out.push_back({.kind = Kind::kFile, .at = start});
  if (const std::string& name = file.name(); name.ends_with(".mod") && workspace_.files.allowed) {
    const std::string signature = name.substr(0, name.rfind('.')) + ".sig";
    if (IsFile(signature)) ReadPath(signature, start, open.back(), out);
  }
  std::vector<Declaration> declarations = ParseDeclarations(file, WholeOf(file), workspace_);
  ChooseImports(declarations, out);
  if (declarations.size() > out.size()) out.reserve(out.size() + declarations.size() + 1);
  for (const Declaration& declaration : declarations) {
    if (open.back().depth > kMaxNesting) {
      Reject(ErrorCode::kLimit, declaration.at,
             "namespaces and accumulated files nest more than " + std::to_string(kMaxNesting) +
                 " deep");
    }
    if (declaration.kind == Kind::kAccumulate) {
      ReadPath(Locate(NamesFor(declaration), declaration.at), declaration.at, open.back(), out);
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
