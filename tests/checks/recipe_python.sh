# The manual's Python function agrees with NumPy, refuses what does not fit, and keeps its arguments.
source "$SOURCE/tests/support/script.sh"
for python in python3 /usr/bin/python3 ''; do
    [[ $python ]] || skip "NumPy is not installed"
    ! "$python" -c 'import numpy' 2>/dev/null || break
done

"$CC" -shared -Wl,--whole-archive "$ARCHIVE" -Wl,--no-whole-archive -llapack -lblas -lm \
    -o libslicot_lsq.so.1
export LD_LIBRARY_PATH=$WORK:${LD_LIBRARY_PATH:-}
doc_block docs/recipes.md#from-python python 1 >recipe.py
doc_block docs/recipes.md#from-python output 1 >expected
"$python" recipe.py >output
same_output expected output

"$python" -W error - <<'END'
import numpy as np
from recipe import solve

random = np.random.default_rng(1)
layouts = [np.ascontiguousarray, np.asfortranarray, lambda v: np.repeat(v, 2, axis=0)[::2],
           lambda v: v[::-1].copy()[::-1], lambda v: v.astype(np.float32), lambda v: v.astype(int),
           lambda v: v.astype(">f8"), np.ndarray.tolist]
for m, n, rank in (3000, 20, 20), (40, 9, 4), (30, 30, 30), (30, 30, 20), (8, 30, 3), (5, 30, 5), (7, 1, 1), (1, 7, 1):
    a = random.integers(1, 9, (m, rank)) @ random.integers(-9, 9, (rank, n)).astype(float)
    for columns in (), (1,), (3,):
        b = random.integers(-9, 9, (m, *columns)).astype(float)
        expected = np.linalg.lstsq(a, b, rcond=1e-10)[0]
        for layout in layouts:
            given = layout(a.copy()), layout(b.copy())
            x, found = solve(*given, 1e-10)
            assert found == rank and x.shape == expected.shape
            assert np.linalg.norm(x - expected) <= 1e-9 * np.linalg.norm(expected)
            assert np.array_equal(given[0], a) and np.array_equal(given[1], b)

kelvins, times = random.uniform(273, 373, 500), 1.7e9 + random.uniform(0, 86400, 500)
a = np.column_stack([kelvins**0, kelvins, kelvins**2, times, random.uniform(5, 500, 500)])
coefficients = np.array([-40, 0.3, 1e-4, 2e-8, 0.05])
# With five right-hand sides X is square, and a division along the wrong axis would raise no error.
for exact in coefficients, *(np.outer(coefficients, np.arange(1, k + 1)) for k in (1, 3, 5)):
    for unit in 1, 1e-200, 1e200:
        x, found = solve(unit * a, unit * a @ exact, 1e-10, scale=True)
        assert found == 5 and x.shape == exact.shape and np.allclose(x, exact, rtol=1e-8, atol=0)
x, found = solve(np.column_stack([a, 0 * times]), a @ coefficients, 1e-10, scale=True)
assert found == 5 and np.allclose(x, [*coefficients, 0], rtol=1e-8, atol=0)

# A masked reading is refused, and the message's remedy gives the right fit.
readings = np.ma.masked_equal(np.where(np.arange(500) == 7, -9999, a @ coefficients), -9999)
gaps = np.ma.masked_greater(a, 1.7e9 + 86000)
masked = [(a, readings, 0), (gaps, readings.data, 0), (list(gaps), readings.data, 0)]
x, found = solve(a[~readings.mask], readings[~readings.mask], 1e-10, scale=True)
assert found == 5 and np.allclose(x, coefficients, rtol=1e-8, atol=0)

x, found = solve([[1, 0, 0.7, 0.001], [0, 1, 0.7, 0.001]], [1, 1], 1e-12)
assert found == 2 and np.allclose(x, np.array([1, 1, 1.4, 0.002]) / 1.980002, rtol=0, atol=1e-14)

for m, n in (0, 3), (3, 0), (0, 0):
    for scale in False, True:
        x, found = solve(np.ones((m, n)), np.ones(m), 0, scale)
        assert found == 0 and np.array_equal(x, np.zeros(n))

a, b = np.ones((3, 2)), np.ones(3)
for wrong in [(a, b[:2], 0), (a, b[:1], 0), (a, np.ones(4), 0), (a, 1, 0), (b, b, 0),
              (a, np.ones((3, 1, 1)), 0), (a * 1j, b, 0), (a, b * 1j, 0), (a * np.nan, b, 0),
              (a, b, 2), (np.empty((2**32 + 3, 0)), np.empty((2**32 + 3, 0)), 0), *masked]:
    try:
        solve(*wrong)
    except (TypeError, ValueError):
        continue
    raise AssertionError(f"accepted: {wrong}")
END
