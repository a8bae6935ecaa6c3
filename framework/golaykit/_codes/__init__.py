"""`Code`, what a code can claim, and the chain with its evaluator."""
