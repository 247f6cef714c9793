from apps.setups.changes import keep_as_set_up

from ..rule import BENCH, STAFF, SUPERVISORS

RULES = {
    **dict.fromkeys(["set-ups", "set-up", "equipment-add"], STAFF),
    **dict.fromkeys(["set-up-edit", "set-up-keep", "set-up-take"], BENCH),
    "set-up-decide": SUPERVISORS,
}


def arguments(world):
    return {"setup_id": keep_as_set_up(world.submitted, world.lab.technician).set_up_id}
