"""An outside program for the tests: a scan for `stab`, which misbehaves in the way that its first argument names."""

import os
import signal
import sys
import time

MODE = sys.argv[1]


def leave_children():
    """A child and a detached grandchild, which both keep the program's streams open."""
    if os.fork() == 0:
        os.setsid()
        os.fork()
        time.sleep(100)
        os._exit(0)


def misbehave():
    if "children" in MODE:
        leave_children()
        open("started", "w").close()
    if "hang" in MODE:
        time.sleep(100)
    if "exit" in MODE:
        sys.exit(0)
    if MODE == "crash":
        print("about to\x1b crash", file=sys.stderr, flush=True)
        os.kill(os.getpid(), signal.SIGSEGV)
    if MODE == "close":
        os.close(1)
        time.sleep(100)
    if MODE == "nonsense":
        os.write(1, b"hello \xff\n")
    if MODE == "noisy":
        os.write(2, b"x" * 200_000)
    while MODE in ("flood", "endless"):
        os.write(2 if MODE == "flood" else 1, b"x" * 65536)
    if MODE == "hog" and os.fork() == 0:
        held = b"x" * (150 << 20)
        time.sleep(len(held))
    if MODE == "hog":
        time.sleep(100)


def answer_lines(answers):
    extra = {"wrong": [len(intervals)], "negative": [-1], "words": ["x"]}.get(MODE, [])
    lines = [" ".join(map(str, ids + extra)) for ids in answers]
    return {"short": lines[1:], "long": lines + [""]}.get(MODE, lines)


for verb, *words in (line.rstrip("\n").split(" ", 4) for line in sys.stdin):
    counts = ""
    if verb == "load":
        time.sleep(0.3 if MODE == "slow-input" else 0)
        with open(words[3] + "/input.txt") as first, open(words[3] + "/queries.txt") as second:
            intervals, queries = [tuple(map(float, line.split())) for line in first], [float(x) for x in second]
    elif verb == "build":
        for _ in range(int(words[0])):
            kept = list(enumerate(intervals))
            time.sleep(0.02 if MODE == "slow-build" else 0)
        counts = f" operations={len(kept)} bytes={16 * len(kept)}"
    elif verb == "report" or (verb == "count" and MODE != "no-count"):
        misbehave()
        for _ in range(int(words[0])):
            answers = [[i for i, (lo, hi) in kept if lo <= x <= hi] for x in queries[:int(words[1])]]
        answers = [[len(ids)] for ids in answers] if verb == "count" else answers
        counts = f" operations={len(kept) * len(answers)}"
    elif verb == "answers":
        print("\n".join(answer_lines(answers)))
    else:
        print("skip", flush=True)
        continue
    print("ok" + (counts if MODE == "counts" else ""), flush=True)
