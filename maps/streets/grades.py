"""The three grades of road that traffic slows differently."""

import numpy as np

from maps.geometry import Ints
from maps.streets.network import Network
from maps.streets.roads import Road

HIGHWAY, MAIN_ROAD, SIDE_STREET = range(3)


def grades(network: Network) -> Ints:
    """The grade of each segment."""
    is_main = np.isin(network.road, (Road.PRIMARY, Road.SECONDARY))
    return np.where(network.road <= Road.TRUNK, HIGHWAY, np.where(is_main, MAIN_ROAD, SIDE_STREET))
