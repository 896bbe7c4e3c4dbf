"""Kill a process at random moments while it imports, and check that the store is whole after each kill.

    python benchmarks/killed_importer.py [--kills 100] [--url postgresql://…/an_empty_database]

Each import must be there entirely or not at all, and every import that was acknowledged must be there.
"""

import argparse
import multiprocessing
import random
import sys
import tempfile
import time
from collections import Counter
from itertools import count
from multiprocessing.connection import Connection

from zetaflow.catalogue import open_catalogue
from zetaflow.catalogue.exchange.transfer import import_sheet

COMPONENTS_A_FILE = 100
VALUES_A_COMPONENT = 2


def import_file(url: str, batch: str) -> None:
    rows = [f"{batch}.{n},fitting,{batch},{n + 1},{n + 2}" for n in range(COMPONENTS_A_FILE)]
    import_sheet(open_catalogue(url), "\n".join(["id,kind,series,zeta,kv", *rows]).encode(), "synthetic.csv")


def import_for_ever(url: str, attempt: int, acknowledgements: Connection) -> None:
    for number in count():
        import_file(url, f"batch-{attempt}-{number}")
        acknowledgements.send(number)


def kill_once(url: str, attempt: int, share_of_an_import: float) -> tuple[int, str]:
    """How many imports were acknowledged, and what became of the one under way."""
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    writer = context.Process(target=import_for_ever, args=(url, attempt, sender))
    writer.start()
    sender.close()
    try:
        receiver.recv()
        start = time.perf_counter()
        last = receiver.recv()
        time.sleep(share_of_an_import * (time.perf_counter() - start))
    finally:
        writer.kill()
        writer.join()
    try:
        while True:
            last = receiver.recv()
    except EOFError:
        pass
    *acknowledged, under_way = (stored_share(url, f"batch-{attempt}-{number}") for number in range(last + 2))
    if set(acknowledged) != {1} or under_way not in (0, 1):
        sys.exit(f"Kill {attempt}: acknowledged imports hold {acknowledged}, the last one {under_way}.")
    return len(acknowledged), "all" if under_way else "none"


def stored_share(url: str, batch: str) -> float:
    components = open_catalogue(url).search(series=batch)
    rows = sum(1 + len(component.values) for component in components)
    return rows / (COMPONENTS_A_FILE * (1 + VALUES_A_COMPONENT))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--url", help="A throw-away store; by default a temporary SQLite file.")
    arguments = parser.parse_args()
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        url = arguments.url or f"{folder}/store.db"
        import_file(url, "warm-up")
        kills = [kill_once(url, attempt, chance.uniform(0, 1.2)) for attempt in range(arguments.kills)]
        acknowledged, outcomes = sum(number for number, _ in kills), Counter(outcome for _, outcome in kills)
        expected = (1 + acknowledged + outcomes["all"]) * COMPONENTS_A_FILE
        if (held := open_catalogue(url).page(own=True, limit=0).total) != expected:
            sys.exit(f"The store holds {held} components, not {expected}.")
    print(
        f"{len(kills)} kills: all {acknowledged} acknowledged imports kept; the import under way left "
        f"nothing {outcomes['none']} times and everything {outcomes['all']} times."
    )


if __name__ == "__main__":
    main()
