// COIN-OR Clp behind the replay protocol: clp NETWORK SERIES.
//
// Clp starts warm, with its factorization and work areas kept: by the primal
// method after a step that changes only costs, and by the dual otherwise.
#include <ClpSimplex.hpp>
#include <cmath>

#include "replay.h"

class Driver {
 public:
  explicit Driver(const Network& n) {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
    std::vector<double> entries, lower, upper, cost, supply(n.supply.begin(), n.supply.end());
    for (const Arc& a : n.arcs) {
      if (a.from != a.to) {
        rows.insert(rows.end(), {a.from, a.to});
        entries.insert(entries.end(), {1, -1});
      }
      starts.push_back(rows.size());
      lower.push_back(a.lower);
      upper.push_back(Bound(a.upper));
      cost.push_back(a.cost);
    }
    lp_.setLogLevel(0);
    lp_.loadProblem(n.arcs.size(), supply.size(), starts.data(), rows.data(), entries.data(), lower.data(), upper.data(),
                    cost.data(), supply.data(), supply.data());
    lp_.scaling(0);  // every entry is 1 or -1
    lp_.setSpecialOptions(kSpecialOptions);
  }

  Answer Solve() {
    lp_.dual(0, kKeepWorkAreas);
    return Result();
  }

  Answer Resolve(const Step& step) {
    bool only_costs = true;
    for (const Change& c : step) {
      only_costs &= c.kind == Kind::kCost;
      switch (c.kind) {
        case Kind::kCost:
          lp_.setObjectiveCoefficient(c.index, c.value);
          break;
        case Kind::kUpper:
          lp_.setColumnUpper(c.index, Bound(c.value));
          break;
        case Kind::kLower:
          lp_.setColumnLower(c.index, c.value);
          break;
        case Kind::kSupply:
          lp_.setRowBounds(c.index, c.value, c.value);
      }
    }
    constexpr int warm = kKeepWorkAreas | kKeepFactorization | kSkipInitialization;
    only_costs ? lp_.primal(0, warm) : lp_.dual(0, warm);
    return Result();
  }

 private:
  static constexpr int kKeepWorkAreas = 1, kKeepFactorization = 2, kSkipInitialization = 4;
  // As in branch and bound: no sanity checks, no new factorization after a few
  // pivots, and no spare copies.
  static constexpr int kSpecialOptions = 128 | 1024 | 2048 | 4096 | 32768 | 262144 | 524288 | 0x01000000;

  static double Bound(int64_t upper) { return upper == kNoBound ? COIN_DBL_MAX : upper; }

  Answer Result() const {
    if (lp_.isProvenOptimal()) return {Status::kOptimal, std::llround(lp_.objectiveValue())};
    if (lp_.isProvenPrimalInfeasible()) return {Status::kInfeasible, 0};
    if (lp_.isProvenDualInfeasible()) return {Status::kUnbounded, 0};
    std::fprintf(stderr, "Clp stopped with status %d\n", lp_.status());
    std::exit(1);
  }

  ClpSimplex lp_;
};

int main(int argc, char** argv) {
  if (argc != 3) {
    std::fputs("usage: clp NETWORK SERIES\n", stderr);
    return 2;
  }
  const Network n = ReadNetwork(argv[1]);
  Driver driver(n);
  return Replay(driver, ReadSeries(argv[2], n));
}
