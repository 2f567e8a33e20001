"""The replay protocol for networkx. Usage: driver.py NETWORK SERIES"""
import sys, time
import networkx as nx

def lines(path):
    return [(f[0], [int(x) for x in f[1 + (f[0] == "p"):]]) for f in map(str.split, open(path)) if f and f[0] != "c"]

def solve():
    start, graph, forced = time.process_time_ns(), nx.MultiDiGraph(), 0
    graph.add_nodes_from((v, {"demand": -s}) for v, s in supply.items())
    for tail, head, lower, upper, cost in arcs:  # networkx has no lower bounds: send them in advance
        graph.nodes[tail]["demand"] += lower
        graph.nodes[head]["demand"] -= lower
        forced += lower * cost
        graph.add_edge(tail, head, weight=cost, **({} if upper == NONE else {"capacity": upper - lower}))
    try:
        answer = forced + nx.network_simplex(graph)[0]
    except (nx.NetworkXUnfeasible, nx.NetworkXUnbounded) as verdict:
        answer = "infeasible" if isinstance(verdict, nx.NetworkXUnfeasible) else "unbounded"
    print("s", answer, flush=True)
    return time.process_time_ns() - start

NONE, network, times = 2**63 - 1, lines(sys.argv[1]), []
supply = dict.fromkeys(range(1, network[0][1][0] + 1), 0) | dict(f for tag, f in network if tag == "n")
arcs = [f[:3] + [NONE if f[3] == -1 and f[2] >= 0 else f[3], f[4]] for tag, f in network if tag == "a"]
for tag, f in lines(sys.argv[2])[1:] + [("t", [])]:
    if tag == "t":
        times.append(solve())
    elif tag == "n":
        supply[f[0]] = f[1]
    else:
        arcs[f[0] - 1]["..luk".index(tag)] = NONE if (tag, f[1]) == ("u", -1) else f[1]
print(f"c base-ns {times[0]}\nc reopt-ns {sum(times[1:])}")
