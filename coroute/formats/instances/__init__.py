"""Benchmark instances as scenarios. Ids are the file's node numbers, and a unit of distance takes a minute."""

import re
from pathlib import Path

from coroute import limits
from coroute.errors import InputError
from coroute.formats.instances.conversion import scenario_data
from coroute.formats.instances.pairs import parse_li_lim, parse_sartori
from coroute.formats.instances.parsing import parse_solomon, parse_vrplib
from coroute.formats.validation import parse_scenario
from coroute.model.scenario import Scenario

_LI_LIM = re.compile(r"(\s*+#.*\n)*+\s*+\d++([^\S\n]++[\d.]++){1,2}[^\S\n]*+\n\s*+\d++([^\S\n]++\S++){8}")
_SARTORI = re.compile(r"^[^\S\n]*+(NODES[^\S\n]*$|ROUTE-TIME\s*:)", re.MULTILINE | re.IGNORECASE)


def read_instance(text: str, source: str) -> Scenario:
    """A VRPLIB, TSPLIB, Solomon, Li & Lim or Sartori file, with its set's usual rounding and objective."""
    limits.LINES.require(text.count("\n"), source)
    try:
        if re.search(r"^[^\S\n]*+CUST\s+NO", text, re.MULTILINE | re.IGNORECASE):
            instance = parse_solomon(text)
        elif _SARTORI.search(text):
            instance = parse_sartori(text)
        elif re.search(r"^[^\S\n]*+([A-Z_]+_SECTION\b|TYPE\s*:)", text, re.MULTILINE | re.IGNORECASE):
            instance = parse_vrplib(text)
        elif _LI_LIM.match(text):
            instance = parse_li_lim(text)
        else:
            raise InputError(
                "this is neither a scenario in JSON, nor a VRPLIB, TSPLIB, Solomon, Li & Lim or Sartori instance."
            )
        data = scenario_data(instance, Path(source).stem)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return parse_scenario(data, source)
