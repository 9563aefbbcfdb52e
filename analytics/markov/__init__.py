"""A signal as a Markov transition field and its graph, after Liu and Wang."""

from analytics.markov.encoding import Encoding, MarkovSettings, encode

__all__ = ["Encoding", "MarkovSettings", "encode"]
