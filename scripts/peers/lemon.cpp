// LEMON behind the replay protocol: lemon [--cost-scaling] NETWORK SERIES.
//
// LEMON has no warm start, so each subproblem is solved afresh. The graph and
// the solver object are reused, only the maps that changed are loaded again,
// and the arithmetic is 32-bit whenever the data allow it.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <optional>

#include "replay.h"

using Graph = lemon::SmartDigraph;

template <class Method>
class Driver {
  using Number = typename Method::Value;

 public:
  explicit Driver(const Network& n) : lower_(graph_), upper_(graph_), cost_(graph_), supply_(graph_) { Build(n); }

  Answer Solve() {
    if (!method_) method_.emplace(graph_);
    method_->upperMap(upper_).costMap(cost_).supplyMap(supply_);
    if (has_lower_) method_->lowerMap(lower_);
    return Run();
  }

  Answer Resolve(const Step& step) {
    bool changed[128] = {};
    for (const Change& c : step) {
      Set(c);
      changed[static_cast<int>(c.kind)] = true;
    }
    if (changed[static_cast<int>(Kind::kCost)]) method_->costMap(cost_);
    // With lower bounds a run may leave its own shifts in the other maps.
    if (has_lower_) return Solve();
    if (changed[static_cast<int>(Kind::kUpper)]) method_->upperMap(upper_);
    if (changed[static_cast<int>(Kind::kSupply)]) method_->supplyMap(supply_);
    return Run();
  }

 private:
  void Build(const Network& n) {
    for (size_t v = 0; v < n.supply.size(); v++) {
      supply_[graph_.addNode()] = 0;
      Set({Kind::kSupply, static_cast<int>(v), n.supply[v]});
    }
    for (const Arc& a : n.arcs) {
      const int index = graph_.id(graph_.addArc(graph_.nodeFromId(a.from), graph_.nodeFromId(a.to)));
      Set({Kind::kLower, index, a.lower});
      Set({Kind::kUpper, index, a.upper});
      Set({Kind::kCost, index, a.cost});
    }
  }

  void Set(const Change& c) {
    switch (c.kind) {
      case Kind::kCost:
        cost_[graph_.arcFromId(c.index)] = c.value;
        break;
      case Kind::kUpper:
        upper_[graph_.arcFromId(c.index)] = c.value == kNoBound ? std::numeric_limits<Number>::max() : c.value;
        break;
      case Kind::kLower:
        lower_[graph_.arcFromId(c.index)] = c.value;
        has_lower_ |= c.value != 0;
        break;
      case Kind::kSupply:
        imbalance_ += c.value - supply_[graph_.nodeFromId(c.index)];
        supply_[graph_.nodeFromId(c.index)] = c.value;
    }
  }

  Answer Run() {
    if (imbalance_ != 0) return {Status::kInfeasible, 0};  // LEMON would read the supplies as inequalities
    switch (method_->run()) {
      case Method::OPTIMAL:
        return {Status::kOptimal, method_->template totalCost<int64_t>()};
      case Method::INFEASIBLE:
        return {Status::kInfeasible, 0};
      default:
        return {Status::kUnbounded, 0};
    }
  }

  Graph graph_;
  Graph::ArcMap<Number> lower_, upper_, cost_;
  Graph::NodeMap<Number> supply_;
  bool has_lower_ = false;
  int64_t imbalance_ = 0;
  std::optional<Method> method_;  // built in the first solve, as ours is
};

// A path costs at most nodes times the largest cost; a flow is at most the supplies and bounds that force it.
// Cost scaling also fills all the arcs at a node, so its excesses are far larger.
bool FitsIn32Bits(Network n, const std::vector<Step>& steps, bool scaling) {
  double cost = 0, bound = 0, forced = 0;
  auto see = [&](const Change& c) {
    const double size = std::fabs(static_cast<double>(c.value));
    if (c.kind == Kind::kCost) cost = std::max(cost, size);
    if (c.kind == Kind::kUpper && c.value != kNoBound) bound = std::max(bound, size);
    if (c.kind == Kind::kLower) forced += size;
    if (c.kind == Kind::kSupply) n.supply[c.index] = std::max<double>(std::llabs(n.supply[c.index]), size);
  };
  for (const Arc& a : n.arcs) {
    for (Change c : {Change{Kind::kCost, 0, a.cost}, {Kind::kUpper, 0, a.upper}, {Kind::kLower, 0, a.lower}}) see(c);
  }
  for (const Step& step : steps) std::for_each(step.begin(), step.end(), see);
  for (int64_t supply : n.supply) forced += std::llabs(supply);
  return cost * n.supply.size() < (1 << 29) && (bound + forced) * (scaling ? n.supply.size() : 1) < (1 << 29);
}

template <class Method>
int Run(const Network& n, const std::vector<Step>& steps) {
  Driver<Method> driver(n);
  return Replay(driver, steps);
}

int main(int argc, char** argv) {
  const bool scaling = argc == 4 && std::strcmp(argv[1], "--cost-scaling") == 0;
  if (argc != 3 && !scaling) {
    std::fputs("usage: lemon [--cost-scaling] NETWORK SERIES\n", stderr);
    return 2;
  }
  const Network n = ReadNetwork(argv[argc - 2]);
  const std::vector<Step> steps = ReadSeries(argv[argc - 1], n);
  if (FitsIn32Bits(n, steps, scaling)) {
    return scaling ? Run<lemon::CostScaling<Graph, int>>(n, steps) : Run<lemon::NetworkSimplex<Graph, int>>(n, steps);
  }
  return scaling ? Run<lemon::CostScaling<Graph, long long>>(n, steps) : Run<lemon::NetworkSimplex<Graph, long long>>(n, steps);
}
