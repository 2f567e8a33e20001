// What the peer drivers share: plain integer DIMACS files in, the replay protocol out.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

constexpr int64_t kNoBound = INT64_MAX;

struct Arc {
  int from, to;
  int64_t lower, upper, cost;
};

struct Network {
  std::vector<int64_t> supply;
  std::vector<Arc> arcs;
};

enum class Kind : char { kCost = 'k', kUpper = 'u', kLower = 'l', kSupply = 'n' };

struct Change {
  Kind kind;
  int index;
  int64_t value;
};

using Step = std::vector<Change>;

enum class Status { kOptimal, kInfeasible, kUnbounded };

struct Answer {
  Status status;
  int64_t objective;
};

// Calls read(tag, fields) on each data line; read says whether it understood the line.
template <class Read>
void ReadLines(const char* path, Read read) {
  std::ifstream file(path);
  if (!file) {
    std::fprintf(stderr, "%s: cannot open the file\n", path);
    std::exit(2);
  }
  std::string line;
  for (int number = 1; std::getline(file, line); number++) {
    std::istringstream fields(line);
    char tag;
    if (!(fields >> tag) || tag == 'c') continue;
    if (!read(tag, fields) || !fields || fields >> tag) {
      std::fprintf(stderr, "%s:%d: not a valid line of plain integer data\n", path, number);
      std::exit(2);
    }
  }
}

inline bool ReadIndex(std::istream& in, size_t count, int& index) {
  return in >> index && --index >= 0 && static_cast<size_t>(index) < count;
}

inline Network ReadNetwork(const char* path) {
  Network n;
  ReadLines(path, [&](char tag, std::istream& in) {
    if (tag == 'p') {
      std::string type;
      int nodes = -1, arcs;
      if (!(in >> type >> nodes >> arcs) || type != "min" || nodes < 0) return false;
      n.supply.resize(nodes);
      return true;
    }
    Arc a;
    if (!ReadIndex(in, n.supply.size(), a.from)) return false;
    if (tag == 'n') return bool(in >> n.supply[a.from]);
    if (tag != 'a' || !ReadIndex(in, n.supply.size(), a.to) || !(in >> a.lower >> a.upper >> a.cost)) return false;
    if (a.upper == -1 && a.lower >= 0) a.upper = kNoBound;
    n.arcs.push_back(a);
    return true;
  });
  return n;
}

inline std::vector<Step> ReadSeries(const char* path, const Network& n) {
  std::vector<Step> steps;
  ReadLines(path, [&](char tag, std::istream& in) {
    if (tag == 'p') {
      std::string type;
      size_t nodes, arcs, count;
      return in >> type >> nodes >> arcs >> count && nodes == n.supply.size() && arcs == n.arcs.size();
    }
    if (tag == 't') return steps.emplace_back(), true;
    Change c{static_cast<Kind>(tag), 0, 0};
    if (steps.empty() || std::string("kuln").find(tag) == std::string::npos) return false;
    if (!ReadIndex(in, c.kind == Kind::kSupply ? n.supply.size() : n.arcs.size(), c.index) || !(in >> c.value)) return false;
    if (c.kind == Kind::kUpper && c.value == -1) c.value = kNoBound;
    steps.back().push_back(c);
    return true;
  });
  return steps;
}

inline long long ThreadNanoseconds() {
  timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1000000000LL + now.tv_nsec;
}

// Solver has Solve(), for the base network, and Resolve(step). Its constructor
// is left out of base-ns, which favours the peer.
template <class Solver>
int Replay(Solver& solver, const std::vector<Step>& steps) {
  std::vector<Answer> answers;
  answers.reserve(steps.size() + 1);
  const long long start = ThreadNanoseconds();
  answers.push_back(solver.Solve());
  const long long based = ThreadNanoseconds();
  for (const Step& step : steps) answers.push_back(solver.Resolve(step));
  const long long end = ThreadNanoseconds();
  for (const Answer& a : answers) {
    if (a.status == Status::kOptimal) {
      std::printf("s %lld\n", static_cast<long long>(a.objective));
    } else {
      std::puts(a.status == Status::kInfeasible ? "s infeasible" : "s unbounded");
    }
  }
  std::printf("c base-ns %lld\nc reopt-ns %lld\n", based - start, end - based);
  return 0;
}
