"""Peak memory of a whole process that solves 10⁷ points, and the size of its result, in bytes."""

import resource
import sys

import numpy as np
import workloads

result = workloads.biot_stack(1).solve(np.geomspace(1, 1e5, 10_000), np.linspace(0, 89, 1000))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024), result.nbytes)
