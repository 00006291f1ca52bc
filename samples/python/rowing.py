"""A boat in the terminal that imagery rows to the far shore. It needs pylsl.

Beside `online-bci demo --seconds 0`, run: python samples/python/rowing.py [STREAM]
"""

import sys

from pylsl import StreamInlet, resolve_byprop  # pyright: ignore[reportMissingImports]

DECISION, PROBABILITY, QUALITY = 0, 1, 5
LOWEST_UNDECIDED_QUALITY = 2
LAKE_WIDTH = 40
SECONDS_TO_CROSS = 10
PATIENCE_SECONDS = 10


def state_of(row: list[float]) -> str:
    """A decision of 0 means rest only if the quality allowed a decision."""
    if row[QUALITY] >= LOWEST_UNDECIDED_QUALITY:
        return "no decision"
    return "imagery" if row[DECISION] == 1 else "rest"


def lake(crossings: float) -> str:
    behind = int(crossings % 1 * LAKE_WIDTH)
    return "~" * behind + r"\__/" + "~" * (LAKE_WIDTH - behind)


def main(name: str) -> None:
    streams = resolve_byprop("name", name, timeout=PATIENCE_SECONDS)
    if not streams:
        sys.exit(f"There is no stream '{name}'. Start `online-bci demo --seconds 0` first.")

    inlet = StreamInlet(streams[0])
    crossings = 0.0
    last_stamp = None
    while True:
        row, stamp = inlet.pull_sample(timeout=PATIENCE_SECONDS)
        if row is None:
            sys.exit("\nThe service has gone silent.")

        # Going by the stamps keeps the boat's speed the same at any hop.
        state = state_of(row)
        if state == "imagery" and last_stamp is not None:
            crossings += (stamp - last_stamp) / SECONDS_TO_CROSS
        last_stamp = stamp
        print(f"\r|{lake(crossings)}| crossings: {int(crossings)}  {row[PROBABILITY]:.2f} {state:<11}", end="", flush=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1] if len(sys.argv) > 1 else "OnlineBci")
    except KeyboardInterrupt:
        print()
