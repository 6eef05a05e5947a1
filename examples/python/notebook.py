"""Runs a sweep into pandas. Copy the function into a notebook; it needs restock on the PATH."""
import io
import subprocess

import pandas


def sweep(*arguments: str) -> pandas.DataFrame:
    command = ["restock", "sweep", *arguments, "--format=csv"]
    return pandas.read_csv(io.StringIO(subprocess.check_output(command, text=True)))


if __name__ == "__main__":
    cells = sweep("examples/sweeps/zipkin.yaml", "--vary=costs.shortage=4,19", "--vary=lead_time=1,2")
    print(cells.pivot(index="costs.shortage", columns="lead_time", values="order_up_to"))
