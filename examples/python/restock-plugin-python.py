#!/usr/bin/python3
"""A min-max policy in Python. docs/guides/plugins.md has the command to run it."""
import math
from typing import Any

from restock_plugin import Decide, serve

DESCRIPTION = {
    "name": "python-min-max",
    "summary": "at or below the reorder point, order up to a higher level",
    "parameters": [
        {"name": "review_period", "meaning": "the time between reviews", "positive": True, "default_value": "1"},
        {"name": "reorder_point", "meaning": "the level at or below which to order"},
        {"name": "order_up_to", "meaning": "the level that an order restores", "not_below": "reorder_point"},
    ],
}


def start(runs: list[dict[str, float]]) -> Decide:
    """Anything kept here, by the run's position, is that run's state."""
    low = [params["reorder_point"] for params in runs]
    high = [params["order_up_to"] for params in runs]

    def decide(states: Any) -> list[float]:
        return [high[run] - level if level <= low[run] else 0.0 for run, level in zip(states.run[:], states.level[:])]

    return decide


def suggest(item: Any) -> list[dict[str, Any]]:
    cover = item.demand_mean * (item.lead_mean + 1)
    lot = math.sqrt(2 * item.order_cost * item.demand_mean / item.holding_cost) if item.holding_cost else cover
    return [
        {"name": "reorder_point", "min": cover / 2, "start": cover, "max": 2 * cover + 1, "step": 1},
        # The upper level is searched as a gap above the reorder point.
        {"name": "order_up_to", "start": lot, "max": 2 * lot + 1, "step": 1, "follows": "reorder_point", "slope": 1},
    ]


if __name__ == "__main__":
    serve(DESCRIPTION, start, suggest)
