"""A hundred kills of the server and of Postgres, during saves and the approval of jobs."""

from tests.site import small_laboratory
from tests.site.killing import kill_again_and_again

KILLS = 100


def measure(folder):
    small_laboratory.make(folder / "kills", waiting=small_laboratory.IN_A_JOB * KILLS)
    name = f"{KILLS} kills during saves and approvals"
    try:
        saves, approvals = kill_again_and_again(folder / "kills", KILLS)
    except AssertionError:
        print(f"{name}: MISSED")
        raise
    print(f"{name}: {saves} saves and {approvals} reports acknowledged; none lost, no gap: met")
