"""Serves a policy to restock. Copy this file and restock.binpb beside your own policy.

It needs the packages grpcio and protobuf, and runs on Linux and macOS. The messages are those of
plugins/sdk/protocol/restock.proto, of which restock.binpb is the compiled form.
"""
import inspect
import os
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable, Iterator

import grpc
from google.protobuf import descriptor_pb2, message_factory  # type: ignore

_FILES = descriptor_pb2.FileDescriptorSet.FromString(Path(__file__).with_name("restock.binpb").read_bytes())
_MESSAGES = message_factory.GetMessages(list(_FILES.file))

# Takes a DecideRequest, and returns one order for each of its states. A joint policy returns all orders of the
# request's first point, then those of the second, and so on.
Decide = Callable[[Any], list[float]]


def serve(
    description: dict[str, Any],
    start: Callable[..., Decide],
    suggest: Callable[[Any], list[dict[str, Any]]],
    joint: bool = False,
) -> None:
    """Serves until restock ends.

    `description` holds the fields of a Component. `start` takes the parameters of each run of a set
    and, if it has an argument named `item`, the Item. It returns the function that decides for those runs.
    `suggest` takes an Item, and returns Ranges.
    For a `joint` policy, the runs and the item are lists, with an entry for each point of the group.
    """
    if os.environ.get("RESTOCK_PLUGIN") != "restock":
        sys.exit("This is a plugin for restock; name its folder with restock's --plugin-dir.")
    stop = threading.Event()
    takes_item = "item" in inspect.signature(start).parameters

    def decide(requests: Iterator[Any], _context: Any) -> Iterator[Any]:
        response = _MESSAGES["restock.v1.DecideResponse"]
        try:
            for request in requests:
                points = request.points if joint else [request]
                if points[0].runs:
                    runs = [[dict(run.values) for run in point.runs] for point in points]
                    items = [point.setup.item for point in points]
                    given, item = (runs, items) if joint else (runs[0], items[0])
                    orders = start(given, item=item) if takes_item else start(given)
                yield response(quantity=orders(request))
        except grpc.RpcError:
            return  # restock has hung up
        except Exception:
            traceback.print_exc()  # restock shows the end of stderr
            raise

    def describe(_request: Any, _context: Any) -> Any:
        return _MESSAGES["restock.v1.Description"](components=[{"kind": "policy", **description}])

    def configure(setup: Any, _context: Any) -> Any:
        return _MESSAGES["restock.v1.Configuration"](ranges=suggest(setup.item), joint=joint)

    def shut_down(_request: bytes, _context: Any) -> bytes:
        stop.set()
        return b""

    def handler(kind: Callable[..., Any], function: Callable[..., Any], request: str) -> Any:
        return kind(function, _MESSAGES["restock.v1." + request].FromString, lambda reply: reply.SerializeToString())

    unary = grpc.unary_unary_rpc_method_handler
    options = {
        "grpc.max_receive_message_length": 256 << 20,
        "grpc.http2.bdp_probe": 0,  # or else a ping follows every call
        "grpc.http2.lookahead_bytes": 4 << 20,
    }
    # A stream holds a thread, and a network has a stream for each different stock point. Threads start on demand.
    server = grpc.server(ThreadPoolExecutor(10_000), options=list(options.items()))
    server.add_generic_rpc_handlers([
        grpc.method_handlers_generic_handler("restock.v1.Plugin", {
            "Describe": handler(unary, describe, "DescribeRequest"),
            "Configure": handler(unary, configure, "Setup"),
            "Decide": handler(grpc.stream_stream_rpc_method_handler, decide, "DecideRequest"),
        }),
        grpc.method_handlers_generic_handler("plugin.GRPCController", {"Shutdown": unary(shut_down)}),
    ])
    socket = Path(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
    server.add_insecure_port(f"unix:{socket}")
    server.start()
    # go-plugin's handshake: its version, restock's protocol version, and where to connect.
    print(f"1|1|unix|{socket}|grpc", flush=True)

    parent = os.getppid()
    while not stop.wait(0.25) and os.getppid() == parent:
        pass
    os._exit(0)  # at once: gRPC's threads would wait for open streams
