"""From `n_jobs` to threads."""

from joblib import effective_n_jobs

from .._options import thread_count


def threads(n_jobs: int | None) -> int | None:
    """None asks joblib, whose context may set a number."""
    return thread_count(effective_n_jobs(None) if n_jobs is None else n_jobs, "n_jobs")
