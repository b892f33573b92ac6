"""Writes the first 640 of Joe and Kuo's Sobol dimensions (new-joe-kuo-6.21201), from SciPy's copy of their table.

Each row is a primitive polynomial, then its initial direction numbers. Run it with a Python that has SciPy.
"""
import json
from pathlib import Path

import numpy as np
import scipy.stats

table = np.load(Path(scipy.stats.__file__).parent / "_sobol_direction_numbers.npz")
rows = [[int(p), *map(int, m[: int(p).bit_length() - 1])] for p, m in zip(table["poly"][:640], table["vinit"])]
target = Path(__file__).parent.parent / "src/exposure/machine/sobol.json"
target.write_text("[\n" + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]\n")
