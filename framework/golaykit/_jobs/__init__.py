"""Whole tasks that the command line offers."""
