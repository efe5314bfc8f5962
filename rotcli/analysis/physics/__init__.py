"""A log compared with a gyro or an accelerometer. No check can tell a matrix from its transpose, but motion can."""
