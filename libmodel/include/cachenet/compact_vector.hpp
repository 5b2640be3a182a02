#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

namespace cachenet {

/// A sequence that stores a run of equal values once, so that a level of a million nodes is one entry.
template <class T>
class CompactVector {
 public:
  struct Run {
    std::size_t first;
    std::size_t count;
    T value;
  };

  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = T;
    using difference_type = std::ptrdiff_t;
    using pointer = const T*;
    using reference = const T&;

    Iterator() = default;
    Iterator(const Run* run, std::size_t index) : run_(run), index_(index) {}
    const T& operator*() const { return run_->value; }
    const T* operator->() const { return &run_->value; }
    Iterator& operator++() {
      if (++index_ == run_->first + run_->count) ++run_;
      return *this;
    }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return index_ == other.index_; }

   private:
    const Run* run_ = nullptr;
    std::size_t index_ = 0;
  };

  CompactVector() = default;
  explicit CompactVector(const std::vector<T>& values) {
    runs_.reserve(values.size());
    for (const T& value : values) append(value);
  }

  void append(T value, std::size_t count = 1) {
    if (count > 0) runs_.push_back({size(), count, std::move(value)});
  }

  std::size_t size() const { return runs_.empty() ? 0 : runs_.back().first + runs_.back().count; }
  bool empty() const { return runs_.empty(); }

  const T& operator[](std::size_t index) const {
    if (runs_.size() == size()) return runs_[index].value;
    return std::prev(std::ranges::upper_bound(runs_, index, {}, &Run::first))->value;
  }

  const std::vector<Run>& runs() const { return runs_; }
  std::vector<T> expand() const { return {begin(), end()}; }
  Iterator begin() const { return {runs_.data(), 0}; }
  Iterator end() const { return {nullptr, size()}; }

 private:
  std::vector<Run> runs_;
};

/// Indexed by NodeId, which is the position in node order.
template <class T>
using PerNode = CompactVector<T>;
/// Indexed by LinkId.
template <class T>
using PerLink = CompactVector<T>;

}  // namespace cachenet
