"""convert_many beside SciPy, in one process."""

from statistics import median
from time import perf_counter

from scipy.spatial.transform import Rotation

import rotcli

COUNT, ROUNDS = 200_000, 9


def seconds(work):
    start = perf_counter()
    work()
    return perf_counter() - start


if __name__ == "__main__":
    matrices = Rotation.random(COUNT, random_state=0).as_matrix()
    jobs = (lambda: rotcli.convert_many(matrices, "matrix", "quat"), lambda: Rotation.from_matrix(matrices).as_quat())
    ours, theirs = map(median, zip(*([seconds(job) for job in jobs] for _ in range(ROUNDS))))
    print("| Job | `convert_many` | SciPy | Ratio of times |\n|---|---|---|---|")
    print(
        f"| {COUNT:,} matrices to quaternions | {1000 * ours:.0f} ms | {1000 * theirs:.0f} ms | {ours / theirs:.2f} |"
    )
