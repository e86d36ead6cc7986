"""Starter values are local defaults that a manager adopts as a set, for the inputs that ledgers lack."""
