"""Solvers that speak the protocol: real targets, and models for your own."""
