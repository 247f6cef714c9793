"""The warnings of release 1.0.0. A program of that release can answer these, and no later one."""

from .record_checks import Finding

_CODES = """
    adjust-sealing-water adjust-stroke air-saturation-range base-temperature beyond-scale-fit
    bias bottle-conditions check-standard checklist-incomplete compensator-test
    contained-below-delivered correction-not-applied density-disagrees differs-from-chart
    differs-from-item division-measured drained-below-dry drops-not-covered drum-leak
    environment equipment-accuracy failure-without-note fills-differ flow-rate ideal-gas
    implausible-coefficient implausible-dimension implausible-expansion implausible-factor
    implausible-fit implausible-mass implausible-pressure implausible-rate implausible-tolerance
    implausible-volume large-correction large-deflection linear-coefficient much-retained
    no-cleaning no-drain-time no-drainage no-dry-weight no-emptying-time no-falling-loads
    no-leak-check no-meter-pressure no-price-check no-prover-correction no-repeatability
    no-scale-fit no-seal-level no-seal-number no-spread no-temperatures no-test-rate
    no-tolerance no-totalizer no-wet-down not-applicable-without-note not-equivalent
    not-measured off-the-mark one-direction operating-range out-of-control outlier
    part-revolution posted-temperature price-mismatch prover-basis prover-pressure
    rates-not-covered repeat-test runs-disagree scale-not-covered scatter-beyond-process
    sections-disagree sensitivity short-leak-check solvent-on-epoxy standard-not-on-record
    standard-reading standard-unused stated-density temperature-difference temperatures-differ
    temperatures-disagree test-before-receipt test-rate thermometer-missing
    thermometers-disagree tolerance-not-judged tolerance-not-on-record tolerance-unconfirmed
    too-few-neck-points too-few-points too-few-revolutions too-few-runs too-few-sections
    too-many-intervals totalizer-mismatch uneven-neck unusual-pressure use-aspirator
    viscosity-range water-unsettled weight-not-used
"""
_KNOWN = frozenset(_CODES.split())


def is_of_the_first_release(found: Finding) -> bool:
    return found["code"] in _KNOWN and "since" not in found
