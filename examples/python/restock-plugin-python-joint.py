#!/usr/bin/python3
"""The can-order policy in Python, as a joint policy. docs/guides/plugins.md has the command to run it."""
import math
from typing import Any

from restock_plugin import Decide, serve

DESCRIPTION = {
    "name": "python-can-order",
    "summary": "when one point is at its reorder point, each at its can-order point orders too",
    "parameters": [
        {"name": "reorder_point", "meaning": "the level at or below which the point sets off an order"},
        {"name": "can_order_point", "meaning": "the level at or below which it joins", "not_below": "reorder_point"},
        {"name": "order_up_to", "meaning": "the level that an order restores", "not_below": "can_order_point"},
    ],
}


def start(points: list[list[dict[str, float]]]) -> Decide:
    """points[i][run] has the parameters of the group's point i in one run."""

    def decide(request: Any) -> list[float]:
        # For each point, its parameters and its level at each decision. request.supplier has a depot's states.
        rows = [list(zip([runs[run] for run in x.run[:]], x.level[:])) for runs, x in zip(points, request.points)]
        needed = [any(level <= own["reorder_point"] for own, level in decision) for decision in zip(*rows)]
        return [
            own["order_up_to"] - level if ordering and level <= own["can_order_point"] else 0.0
            for row in rows
            for (own, level), ordering in zip(row, needed)
        ]

    return decide


def suggest(item: Any) -> list[dict[str, Any]]:
    """The item is one point's, with its share of the supplier's cost in its order cost."""
    cover = item.demand_mean * (item.lead_mean + 1)
    lot = math.sqrt(2 * item.order_cost * item.demand_mean / item.holding_cost) if item.holding_cost else cover
    gap = {"start": lot / 2, "max": lot + 1, "step": 1, "slope": 1}
    return [
        {"name": "reorder_point", "min": 0, "start": 0.75 * cover, "max": 1.5 * cover + 1, "step": 1},
        {"name": "can_order_point", "follows": "reorder_point", **gap},
        {"name": "order_up_to", "follows": "can_order_point", **gap},
    ]


if __name__ == "__main__":
    serve(DESCRIPTION, start, suggest, joint=True)
