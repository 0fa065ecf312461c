"""Simulated people whose true curves are known: their indifference points or their choices."""
