"""Times POT's emd, and scipy's linear_sum_assignment, on each of a file's cost matrices.

Usage: pot.py FILE SIZE. The file has float64s: SIZE supplies, SIZE demands, and the
matrices by rows. For each matrix a line gives emd's objective and seconds, and then
those of linear_sum_assignment, which are zero unless all the weights are equal.
"""
import sys
import time

import numpy
import ot
from scipy.optimize import linear_sum_assignment

numbers, size = numpy.fromfile(sys.argv[1], "<f8"), int(sys.argv[2])
supplies, demands = numbers[:size], numbers[size : 2 * size]
for costs in numbers[2 * size :].reshape(-1, size, size):
    start = time.perf_counter()
    plan = ot.emd(supplies, demands, costs, numItermax=10**9)
    seconds = time.perf_counter() - start
    print(repr(float((plan * costs).sum())), seconds, end=" ")
    if numpy.ptp(numbers[: 2 * size]) > 0:
        print(0, 0)
        continue
    start = time.perf_counter()
    rows, columns = linear_sum_assignment(costs)
    seconds = time.perf_counter() - start
    print(repr(float(costs[rows, columns].sum() * supplies[0])), seconds)
