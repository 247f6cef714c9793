import statistics
import time


def side_by_side(work, against, rounds):
    """The median seconds of each, warm, and taken in turns so that both meet the same noise."""
    times = ([], [])
    for number in range(rounds + 2):
        for taken, action in zip(times, (work, against), strict=True):
            start = time.perf_counter()
            action()
            if number >= 2:
                taken.append(time.perf_counter() - start)
    return tuple(map(statistics.median, times))


def report(name, work, against, *, at_most=None, faster=None):
    ratio = against / work if faster else work / against
    met = ratio >= faster if faster else ratio <= at_most
    target = f"{faster} times faster" if faster else f"at most {at_most}"
    times = f"{work * 1000:9.1f} ms against {against * 1000:8.1f} ms"
    print(f"{name:<52}{times}  {ratio:6.2f}  {target}: {'met' if met else 'MISSED'}", flush=True)
