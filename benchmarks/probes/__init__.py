"""Measurements that are not a list of instances to solve. Each module has a function `verdicts`."""
