"""The keys of a JSON record that are not forms of its rotation."""

# What commands add. Each describes only the last step, so the next command in a pipe drops it.
RESULT_KEYS = frozenset(
    {
        "angle",
        "checks",
        "difference",
        "digits",
        "exact",
        "jacobian",
        "links",
        "principal",
        "rates",
        "residual",
        "small_angle",
        "spread",
        "steps",
        "velocity",
    }
)
