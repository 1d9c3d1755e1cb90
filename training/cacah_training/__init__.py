"""Trains cacah's vehicle detector, from a manifest of labelled stills to ONNX files."""
