"""How much one pass may loop. Longer work is split into several."""

# Steps of all loops in one pixel: llvmpipe cuts them off at 65,535 without a word, and real GPUs
# have watchdogs.
MOST_LOOPS = 60_000
MOST_PASSES = 64
