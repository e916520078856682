#include "cli/lsp/job.h"

#include <sys/stat.h>

namespace holt::cli::lsp {

Packet Job::ToPacket() const {
  Packet packet;
  packet.Add(request).Add(point.file).Add(point.bytes).Add(size_t{edit.has_value()});
  if (edit) packet.Add(edit->file).Add(edit->bytes);
  packet.Add(files.size()).Add(documents.size());
  for (const std::string& file : files) packet.Add(file);
  for (const auto& [path, document] : documents)
    packet.Add(path).Add(document.uri).Add(*document.text);
  return packet;
}

Job Job::From(Packet& packet) {
  Job job = {.request = packet.TakeText(), .point = {packet.TakeNumber(), packet.TakeNumber()}};
  if (packet.TakeNumber() != 0) job.edit = {packet.TakeNumber(), packet.TakeNumber()};
  job.files.resize(packet.TakeNumber());
  size_t documents = packet.TakeNumber();
  for (std::string& file : job.files) file = packet.TakeText();
  for (; documents > 0; --documents) {
    Document& document = job.documents[packet.TakeText()];
    document = {packet.TakeText(), std::make_shared<const std::string>(packet.TakeText())};
  }
  return job;
}

std::string Stamp(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return "missing";
  Packet stamp;
  stamp.Add(status.st_ino).Add(status.st_size);
  for (const timespec time : {status.st_mtim, status.st_ctim})
    stamp.Add(time.tv_sec).Add(time.tv_nsec);
  return stamp.bytes();
}

}  // namespace holt::cli::lsp
