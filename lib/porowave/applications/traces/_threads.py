"""Tasks that write to places of their own, so that no bit depends on the number of threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def run_each(task: Callable[[int], None], starts: range, threads: int) -> None:
    if threads == 1 or len(starts) < 2:
        for start in starts:
            task(start)
    else:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(task, starts))
