// Indices as distinct types. An id is an `enum class : int32_t`, so a vertex cannot be passed for
// an edge, and an IdVector takes only its own kind of id.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace matchprobe {

template <typename Id>
constexpr size_t Index(Id id) {
  return static_cast<size_t>(id);
}

// The ids from `first` up to, and without, `last`.
template <typename Id>
class IdRange {
 public:
  struct Iterator {
    size_t index;
    Id operator*() const { return static_cast<Id>(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(size_t first, size_t last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }
  size_t size() const { return last_ - first_; }

 private:
  size_t first_;
  size_t last_;
};

template <typename Id, typename T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(size_t size, const T& value = T()) : values_(size, value) {}
  explicit IdVector(std::vector<T> values) : values_(std::move(values)) {}

  decltype(auto) operator[](Id id) { return values_[Index(id)]; }
  decltype(auto) operator[](Id id) const { return values_[Index(id)]; }

  Id Add(T value) {
    values_.push_back(std::move(value));
    return static_cast<Id>(values_.size() - 1);
  }

  void Reserve(size_t size) { values_.reserve(size); }

  IdRange<Id> ids() const { return {0, values_.size()}; }
  size_t size() const { return values_.size(); }
  bool empty() const { return values_.empty(); }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

  bool operator==(const IdVector&) const = default;

 private:
  std::vector<T> values_;
};

}  // namespace matchprobe
