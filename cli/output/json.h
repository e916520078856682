// Writes JSON.
//
//   Event("verdict").Add("problem", name).Add("worlds", JsonArray().Add(1).Add(JsonObject()))
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include "support/escape.h"

namespace holt::cli {

// `value` is a string, a number, a bool, an object, an array, or a vector of any of these.
template <typename Value>
void AppendJson(std::string& out, const Value& value);

class JsonObject {
 public:
  template <typename Value>
  JsonObject& Add(std::string_view key, const Value& value) {
    if (!members_.empty()) members_ += ',';
    AppendJsonString(members_, key);
    members_ += ':';
    AppendJson(members_, value);
    return *this;
  }
  void AppendTo(std::string& out) const { out.append("{").append(members_).append("}"); }

 private:
  std::string members_;
};

class JsonArray {
 public:
  template <typename Value>
  JsonArray& Add(const Value& value) {
    if (!elements_.empty()) elements_ += ',';
    AppendJson(elements_, value);
    return *this;
  }
  void AppendTo(std::string& out) const { out.append("[").append(elements_).append("]"); }

 private:
  std::string elements_;
};

template <typename Value>
void AppendJson(std::string& out, const Value& value) {
  if constexpr (std::is_same_v<Value, bool>) {
    out += value ? "true" : "false";
  } else if constexpr (std::is_arithmetic_v<Value>) {
    out += std::to_string(value);
  } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
    AppendJsonString(out, value);
  } else if constexpr (requires { value.AppendTo(out); }) {
    value.AppendTo(out);
  } else {
    JsonArray array;
    for (const auto& element : value) array.Add(element);
    array.AppendTo(out);
  }
}

inline JsonObject Event(std::string_view name) { return JsonObject().Add("event", name); }

}  // namespace holt::cli
