"""What is examined on a meter besides its error (NBSIR 77-1214, Exhibits 8, 9, 15 and 16)."""

from .checklist import Checklist

_REGISTER = {
    "indicator": "It has a main register or printer that works",
    "units": "Its units and their subdivisions are accepted ones",
    "graduations": "Graduations are easy to read: 0.008 in wide and 0.04 in apart, or more",
    "pointer": "The pointer matches the graduations and clears them by 0.06 in or less",
    "zero": "The register goes back to zero",
}
_INSTALLATION = {
    "installation": "The equipment suits its service and is installed correctly",
    "vapor_eliminator": "A vented vapor eliminator is fitted",
    "flow_valves": "Valves stop reverse flow by themselves",
    "meter_seal": "The meter's adjustment is sealed",
    "fraud": "Nothing about it makes fraud easy",
    "markings": "Markings and instructions are legible and name the product",
}
_PIPING = "No metered liquid leaks, or can be led anywhere but to the outlet"

DISPENSER = Checklist(
    "DispenserChecklist",
    {
        "Register": _REGISTER | {"price_display": "The unit price shows on each face"},
        "Installation": _INSTALLATION,
        "During the test": {
            "piping": _PIPING,
            "interlock": "After a delivery, nothing flows until the register is reset",
            "anti_drain": "Anti-drain valve: with the pump off, the open nozzle soon stops",
        },
    },
    may_not_apply=("graduations", "pointer", "vapor_eliminator"),
)

# Exhibit 9, item 14
BLENDING_DISPENSER = Checklist(
    "BlendingDispenserChecklist",
    {
        **DISPENSER.sections,
        "Blending": {
            "blend_marking": "It is marked with the products and the blends that it gives",
            "blend_price": "The chosen blend and its unit price show before the delivery",
            "blend_lock": "The blend and its price cannot be changed during a delivery",
        },
    },
    DISPENSER.may_not_apply,
)

LOADING_RACK = Checklist(
    "LoadingRackChecklist",
    {
        "Register": _REGISTER | {"unit_size": "It counts in steps of 1 gal, or the like"},
        "Installation": _INSTALLATION
        | {
            "single_product": "It meters one product, and the test uses that or a like one",
            "thermowell": "A thermowell gives the product's temperature at the meter",
            "compensator_seal": "The temperature compensator is sealed",
            "compensator_switch": "The compensator can be switched off",
        },
        "During the test": {
            "piping": _PIPING,
            "set_stop": "The set-stop ends the delivery at the preset volume",
            "anti_drain": "The anti-drain valve holds, or a dry hose drains completely",
            "compensator_restored": "The compensator was switched on again after the test",
        },
    },
    may_not_apply=(
        "graduations",
        "pointer",
        "set_stop",
        "compensator_seal",
        "compensator_switch",
        "compensator_restored",
    ),
)
