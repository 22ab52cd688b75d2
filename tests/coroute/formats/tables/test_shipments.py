"""Tables whose rows have a pickup."""

from dataclasses import replace

import pytest

from coroute.errors import InputError
from coroute.model.places import Customer
from coroute.model.shipments import Shipment

ENDS = "Pickup lat,Pickup lon,Drop-off lat,Drop-off lon"
PLACES = "40.75,-73.98,40.76,-73.97"


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (ENDS, PLACES),
        ("pickup_latitude,pickup_longitude,dropoff_latitude,dropoff_longitude", PLACES),
        ("From lat,From lng,To lat,To lng", PLACES),
        ("OriginLat,OriginLon,DestLat,DestLon", PLACES),
        ("Delivery lat,Delivery lon,Pick-up lat,Pick-up lon", "40.76,-73.97,40.75,-73.98"),
        ("Lat (pickup),Lon (pickup),Lat (delivery),Lon (delivery)", PLACES),
        ("Origin,Destination", '"40.75, -73.98","40.76, -73.97"'),
        ("From,To", '"40.75, -73.98","40.76, -73.97"'),
    ],
)
def test_both_ends_are_found_under_their_everyday_names(read, headers, cells):
    reading = read(f"{headers}\n{cells}")
    shipment = reading.orders[2]
    assert (shipment.pickup.spot[:2], shipment.delivery.spot[:2]) == ((-73.98, 40.75), (-73.97, 40.76))
    assert reading.unused == []


def test_each_end_has_its_own_name_window_and_service_time(read):
    reading = read(
        f"Id,{ENDS},Pickup name,Pickup from,Pickup until,Pickup service (s),Drop-off name,Delivery window,"
        f"Delivery service,Max ride,Passenger,Max walk\n07,{PLACES},Home,8:00,8:15,90,Clinic,8:30-9:00,2,0:25,yes,200"
    )
    pickup = {"lat": 40.75, "lon": -73.98, "name": "Home", "window": (480, 495), "service_min": 1.5}
    delivery = {"lat": 40.76, "lon": -73.97, "name": "Clinic", "window": (510, 540), "service_min": 2}
    ride = {"max_ride_min": 25, "passenger": True, "max_walk_m": 200}
    assert reading.orders == {2: Shipment(id="07", pickup=pickup, delivery=delivery, **ride)}


@pytest.mark.parametrize(("header", "cell", "name", "seats"), [("Passenger", "Ann", "Ann", 1), ("Pax", "2", "", 2)])
def test_a_column_of_passengers_names_or_numbers_makes_them_passengers(read, header, cell, name, seats):
    shipment = read(f"{ENDS},{header}\n{PLACES},{cell}").orders[2]
    assert (shipment.passenger, shipment.name, shipment.demand) == (True, name, seats)


def test_a_row_without_a_pickup_is_delivered_from_the_depot(read):
    reading = read(f"{ENDS},Returns\n{PLACES},0\n,,40.76,-73.97,2")
    assert [type(order) for order in reading.orders.values()] == [Shipment, Customer]
    assert "Row 3: no pickup is given, so it is delivered from the depot." in reading.notes


@pytest.mark.parametrize(
    ("header", "row", "column", "cause"),
    [
        ("Returns", f"{PLACES},2", "Returns", "only for an order from the depot"),
        ("Max ride", ",,40.76,-73.97,20", "Max ride", "only for a shipment"),
        ("Pickup window", ",,40.76,-73.97,9-10", "Pickup window", "the pickup has no position"),
        ("Max walk", f"{PLACES},100", "Max walk", "only a passenger walks"),
        ("Served by", f"{PLACES},quad", "Served by", 'no "quad" that carries shipments'),
        ("Pickup late fee", f"{PLACES},5", "Pickup late fee", "without a window"),
        ("Note", "-73.98,40.75,40.76,-73.97,", "Pickup lat and Pickup lon", "swapped"),
        ("Note", "40.75,-73.98,40.76,,", "Drop-off lon", "missing"),
    ],
)
def test_a_fault_is_named_at_its_own_end(read, manhattan, header, row, column, cause):
    [problem] = read(f"{ENDS},{header}\n{row}", replace(manhattan, helpers=frozenset({"quad"}))).problems
    assert problem.column == column
    assert cause in problem.message


def test_half_a_pickup_position_is_refused(read):
    with pytest.raises(InputError, match="does not say where the pickups are"):
        read("Pickup lat,lat,lon\n40.75,40.76,-73.97")
