"""A round of the sketches' rectangle, with a minute of service at each customer.

The van leaves at 0, serves a from 3, b from 8 and c from 12, and is home at 17.
"""

from coroute.model.places import Customer
from coroute.replanning import Events
from coroute.replanning.running import replan
from tests.coroute.sketches import plan, route, scenario

ROUND = plan(route("depot a b c depot"))
NEW = Customer(id="d", x=0, y=2)
VAN = {"vehicle": "van"}


def day(van=None, a=None, b=None, c=None, **top):
    customers = {name: {"service_min": 1, **(fields or {})} for name, fields in zip("abc", (a, b, c), strict=True)}
    return scenario(van={"carries": {}, **(van or {})}, **customers, **top)


def replanned(today, old=ROUND, prices=None, **events):
    return replan(today, old, Events(**events), prices, iterations=200, threads=1)


def starts(result):
    return {visit.id: round(visit.start, 3) for each in result.plan.routes for visit in each.visits}


def reasons(result):
    return {each.id: each.reason for each in result.plan.unserved}
