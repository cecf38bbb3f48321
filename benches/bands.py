"""How often the band around a mean summary holds the truth, and how near a model's summaries are to
the mean of its diagrams' own. Prints the figures of docs/summaries.md."""

import warnings

import numpy as np
import persiwave

POOL, TRIALS = 2000, 400
SIZES = (10, 30, 100)


def main() -> None:
    """The law is uniform on a pool of diagrams, so that the pool's mean is the exact truth."""
    warnings.simplefilter("ignore", persiwave.PersiwaveWarning)
    pool = persiwave.rips_batch(persiwave.sample("torus", clouds=POOL, points=200))
    random = np.random.default_rng(0)
    for kind in ("image", "landscape", "silhouette", "betti", "entropy"):
        whole, shares = persiwave.summarize(pool, kind), []
        truth = whole.values.mean(axis=0)
        for size in SIZES:
            covered = 0
            for trial in range(TRIALS):
                sample = persiwave.Summary(random.choice(whole.values, size), whole.settings)
                band = sample.band(resamples=199, seed=trial)
                covered += bool(((band.lower <= truth) & (truth <= band.upper)).all())
            shares.append(f"{covered / TRIALS:.1%} of {size}")
        print(f"{kind}: the 95% band covers for", ", ".join(shares))

    diagrams = pool[:500]
    model = persiwave.estimate(diagrams, preset="theorem", tau=0, finest_level=20, strips=(0, 20))
    for kind in ("image", "betti"):
        own = persiwave.summarize(diagrams, kind)
        mean = own.values.mean(axis=0)
        error = np.abs(persiwave.summarize(model, **own.settings).values - mean).max()
        print(f"{kind} of a fine histogram: off by {error / mean.max():.3%} of the peak")


if __name__ == "__main__":
    main()
