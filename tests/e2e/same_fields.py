"""Checks that two snapshots differ only by round-off."""
import sys

import meshio
import numpy as np

first, second = (meshio.read(path) for path in sys.argv[1:])
assert np.array_equal(first.points, second.points)
pairs = [(first.point_data[name], second.point_data[name]) for name in ("u", "z")]
pairs += [(values[0], second.cell_data[name][0]) for name, values in first.cell_data.items()]
for ours, theirs in pairs:
    assert np.abs(ours - theirs).max() <= 1e-8 * np.abs(ours).max()
    assert np.abs(ours).max() > 0
