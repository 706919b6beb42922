"""The comparison report, from what the jobs left in results/. It computes no physics."""
