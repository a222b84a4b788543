"""Observed series, likelihoods and estimates."""
