"""What a gyro or an accelerometer says of a log. No check can tell a matrix from its transpose, but motion can."""
