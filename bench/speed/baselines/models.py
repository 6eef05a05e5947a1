"""The same systems as a SimPy user would write them. The argument is `daily` or `continuous`."""
import random
import sys
import time
from typing import Any, Iterator

import simpy

DAYS = 10_000


class Shelf:
    def __init__(self, seed: int, stock: float) -> None:
        self.env = simpy.Environment()
        self.random = random.Random(seed)
        self.stock = self.position = stock
        self.cost = self.counted_until = 0.0

    def order(self, quantity: float, lead_time: float, cost: float, continuous: bool = False) -> None:
        self.position += quantity
        self.cost += cost
        self.env.process(self.delivery(quantity, lead_time, continuous))

    def delivery(self, quantity: float, lead_time: float, continuous: bool) -> Iterator[Any]:
        yield self.env.timeout(lead_time)
        if continuous:
            self.integrate()
        self.stock += quantity

    def daily(self) -> Iterator[Any]:
        """The paper's item, ordering up to 1498 each morning."""
        while True:
            if self.position < 1498:
                self.order(1498 - self.position, max(round(self.random.gauss(5, 1)), 0), 3)
            yield self.env.timeout(0.5)  # the morning's deliveries come first
            sold = max(self.random.gauss(220, 28), 0)
            self.stock -= sold
            self.position -= sold
            self.cost += 0.1 + (0.062 * self.stock if self.stock > 0 else -0.29 * self.stock)
            yield self.env.timeout(0.5)

    def integrate(self) -> None:
        self.cost += (self.env.now - self.counted_until) * (20 * self.stock if self.stock > 0 else -150 * self.stock)
        self.counted_until = self.env.now

    def continuous(self) -> Iterator[Any]:
        """Poisson customers, 1.5 a day, under (s,Q) = (3,5) with a lead time of 2."""
        while True:
            yield self.env.timeout(self.random.expovariate(1.5))
            self.integrate()
            self.stock -= 1
            self.position -= 1
            if self.position <= 3:
                self.order(5, 2, 100, continuous=True)


def main(model: str, runs: int = 15) -> None:
    began, cost = time.process_time(), 0.0
    for seed in range(runs):
        shelf = Shelf(seed, 1498 if model == "daily" else 8)
        shelf.env.process(shelf.daily() if model == "daily" else shelf.continuous())
        shelf.env.run(until=DAYS)
        cost += shelf.cost / DAYS / runs
    print(f"cost {cost:.2f}, ns/day {(time.process_time() - began) * 1e9 / runs / DAYS:.0f}")


if __name__ == "__main__":
    main(sys.argv[1])
