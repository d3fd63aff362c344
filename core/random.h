// Random choices that are the same on every platform and in every run. The standard library's
// distributions and Abseil's generators promise neither, and a pool must replay from its seed.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace matchprobe {

// SplitMix64 (Steele, Lea and Flood, 2014).
class Rng {
 public:
  explicit Rng(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  // Uniform on [0, 1).
  double Uniform() { return static_cast<double>(Next() >> 11U) * 0x1p-53; }
  bool Chance(double probability) { return Uniform() < probability; }
  // Uniform on 0 to bound - 1, up to a bias of bound / 2^64.
  uint64_t Below(uint64_t bound) { return Next() % bound; }

 private:
  uint64_t state_;
};

// The seed of an independent stream, named by `label`.
inline uint64_t DeriveSeed(uint64_t seed, uint64_t label) {
  return Rng(Rng(seed).Next() ^ label).Next();
}

inline uint64_t DeriveSeed(uint64_t seed, std::string_view label) {
  for (const char byte : label) seed = DeriveSeed(seed, static_cast<unsigned char>(byte));
  return DeriveSeed(seed, label.size());
}

template <typename T>
void Shuffle(std::vector<T>& values, Rng& rng) {
  for (size_t left = values.size(); left > 1; --left) {
    std::swap(values[left - 1], values[rng.Below(left)]);
  }
}

}  // namespace matchprobe
