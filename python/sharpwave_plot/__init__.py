"""Figures of Sharpwave runs and studies."""
