// The paper's method, as a careful statistician would write it: count reinforced paths, one urn draw per step.
// Reads:  states horizon paths seed start age, then per state its exit masses and the black and white balls of
//         steps 1 … horizon + age + 1.
// Writes: the best of several timings in seconds, then the share of paths in each state at times 0 … horizon.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <vector>

struct Random {  // xoshiro256+
  uint64_t s[4];
  explicit Random(uint64_t seed) {
    for (auto &word : s) {
      uint64_t z = seed += 0x9E3779B97F4A7C15;
      z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
      z = (z ^ z >> 27) * 0x94D049BB133111EB;
      word = z ^ z >> 31;
    }
  }
  double uniform() {
    uint64_t result = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t;
    s[3] = s[3] << 45 | s[3] >> 19;
    return int64_t(result >> 11) * 0x1p-53;
  }
};

struct Urn {
  double black, all;
};

int main() {
  int states, horizon, paths, start, startAge;
  uint64_t seed;
  std::cin >> states >> horizon >> paths >> seed >> start >> startAge;
  const int steps = horizon + startAge + 1;
  std::vector<double> firstExits(states * (states + 1));  // each row ends with its total
  std::vector<Urn> firstUrns(states * steps);
  for (int i = 0; i < states; i++) {
    double *row = &firstExits[i * (states + 1)];
    for (int j = 0; j < states; j++) std::cin >> row[j], row[states] += row[j];
    for (int s = 0; s < steps; s++) {
      Urn &urn = firstUrns[i * steps + s];
      std::cin >> urn.black >> urn.all;
      urn.all += urn.black;
    }
  }
  if (!std::cin) return std::fputs("baseline: the input is incomplete\n", stderr), 1;

  std::vector<long> visits;
  double best = 1e300;
  for (int repeat = 0; repeat < 7; repeat++) {
    const auto began = std::chrono::steady_clock::now();
    Random random(seed);
    visits.assign((horizon + 1) * states, 0);
    std::vector<Urn> urns = firstUrns;
    std::vector<double> exits;
    std::vector<int> reached(states);  // only the urns that a path touched are put back
    for (int path = 0; path < paths; path++) {
      exits = firstExits;
      int state = start, age = startAge;
      visits[state]++;
      for (int time = 1; time <= horizon; time++) {
        Urn &urn = urns[state * steps + age++];
        const bool ends = random.uniform() * urn.all < urn.black;
        urn.all += 1;
        if (ends) {
          urn.black += 1;
          reached[state] = std::max(reached[state], age);
          double *row = &exits[state * (states + 1)], position = random.uniform() * row[states];
          for (state = 0; state < states - 1 && (position -= row[state]) >= 0;) state++;
          row[state] += 1, row[states] += 1, age = 0;
        }
        visits[time * states + state]++;
      }
      reached[state] = std::max(reached[state], age);
      for (int i = 0; i < states; i++) std::copy_n(&firstUrns[i * steps], reached[i], &urns[i * steps]), reached[i] = 0;
    }
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }

  std::printf("%.9g\n", best);
  for (long count : visits) std::printf("%.9g\n", double(count) / paths);
}
