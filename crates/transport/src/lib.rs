//! Exact optimal partial transport, Wasserstein and bottleneck distances.
