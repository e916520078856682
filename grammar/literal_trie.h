// Finds the longest of a set of texts at a place.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "support/check.h"
#include "support/ids.h"

namespace holt::grammar {

// The first byte indexes a table, and below it the children of a node are a list.
template <typename Value>
class LiteralTrie {
 public:
  struct Prefix {
    Value value = {};
    uint32_t size = 0;  // 0 if there is none.
  };

  LiteralTrie() { nodes_.emplace_back(); }

  void Add(std::string_view key, Value value) {
    HOLT_ASSERT(!key.empty());
    NodeId& root = roots_[static_cast<unsigned char>(key[0])];
    if (root == NodeId::kNone) root = NewNode({});
    NodeId node = root;
    for (const char byte : key.substr(1)) {
      NodeId child = Child(node, byte);
      if (child == NodeId::kNone) {
        child = NewNode({.sibling = nodes_[node].child, .byte = byte});
        nodes_[node].child = child;
      }
      node = child;
    }
    nodes_[node].value = value;
  }

  bool HasKeyFrom(unsigned char byte) const { return roots_[byte] != NodeId::kNone; }

  // The longest key that `text`, which is not empty, starts with.
  Prefix Longest(std::string_view text) const {
    Prefix longest;
    NodeId node = roots_[static_cast<unsigned char>(text[0])];
    for (uint32_t size = 1; node != NodeId::kNone; node = Child(node, text[size++])) {
      if (const std::optional<Value>& value = nodes_[node].value) longest = {*value, size};
      if (size == text.size()) break;
    }
    return longest;
  }

 private:
  enum class NodeId : uint32_t { kNone };
  struct Node {
    NodeId child = NodeId::kNone;
    NodeId sibling = NodeId::kNone;
    char byte = 0;
    std::optional<Value> value;
  };

  NodeId NewNode(Node node) {
    nodes_.push_back(node);
    return Before(nodes_.next_id());
  }
  NodeId Child(NodeId parent, char byte) const {
    NodeId node = nodes_[parent].child;
    while (node != NodeId::kNone && nodes_[node].byte != byte) node = nodes_[node].sibling;
    return node;
  }

  std::array<NodeId, 256> roots_ = {};
  IdVector<NodeId, Node> nodes_;
};

}  // namespace holt::grammar
