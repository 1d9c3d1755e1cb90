"""Draws SUMO traffic: the sample survey with its truth, and labelled stills of other scenes."""
