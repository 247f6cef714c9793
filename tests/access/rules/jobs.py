from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {
    **dict.fromkeys(["job-open", "job-known-items", "job-receive", "job-ship", "scan"], STAFF),
    **dict.fromkeys(["job-archive", "job-print", "job-labels", "item-retire"], STAFF),
    **dict.fromkeys(["job-bench", "job-set-ups", "job-submit", "row-save"], BENCH),
    **dict.fromkeys(["job-cancel", "sheet-move"], BENCH),
    **dict.fromkeys(["job-review", "job-approve", "item-merge", "customer-merge"], SUPERVISORS),
}
