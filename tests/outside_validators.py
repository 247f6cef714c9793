"""Outside programs judge an export: `python -m tests.outside_validators FOLDER [dcc.xsd]`."""

import csv
import math
import os
import re
import subprocess
import sys
from pathlib import Path

import pint
from dcc_json_toolkit import DccSchema
from dcclib.validation import SchematronValidator
from lxml import etree

from volcal_site.programs import from_conda_forge

UNITS = pint.UnitRegistry()
VOLUME_AND_U = re.compile(r"(-?[\d.]+) (mL|µL|L|gal|ft³|in³) ± ([\d.]+) \2")
VERDICT = re.compile(r"\b(pass|fail)(?:;|$)", re.IGNORECASE)


def as_pdf_a(files):
    programs = from_conda_forge("verapdf", "verapdf") / "bin"
    variables = os.environ | {"PATH": f"{programs}:{os.environ['PATH']}", "JAVA_HOME": ""}
    variables["JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"  # it runs for seconds only
    command = [programs / "verapdf", "--flavour", "3b", "--format", "xml", *files]
    done = subprocess.run(command, env=variables, capture_output=True, check=False)
    jobs = {job.findtext("item/name"): job for job in etree.fromstring(done.stdout).iter("job")}
    for file in files:
        job = jobs[str(file)]
        broken = [f"clause {rule.get('clause')}" for rule in job.xpath(".//rule[@status='failed']")]
        yield [] if job.xpath("validationReport[@isCompliant='true']") else broken or ["not read"]


def by_schematron(files):
    validator = SchematronValidator.for_dcc()
    for file in files:
        result = validator.validate_file(str(file))
        yield [] if result.is_valid else [one.text for one in result.failed_assertions]


def by_schema(files, xsd):
    schema = etree.XMLSchema(etree.parse(xsd))
    for file in files:
        schema.validate(etree.parse(file))
        yield [f"line {error.line}: {error.message}" for error in schema.error_log]


def typed(node, ref_type):
    """All that has this refType, in what PTB's reader gives."""
    if isinstance(node, dict) and ref_type in node.get("@refType", ()):
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from typed(child, ref_type)


def read_back(files, printed_results, xsd):
    """Volume, U and verdict, found by refType alone, against what the list of reports prints."""
    reader, volumes, verdicts = DccSchema("3.3.0", no_cache=True, schema_url=xsd), 0, 0
    for file, printed in zip(files, printed_results, strict=True):
        parts = reader.to_dict(str(file))["dcc:measurementResults"]["dcc:measurementResult"]
        (main,) = (part for part in parts if "volcal_mainResult" in part.get("@refType", ()))
        wrong, first = [], printed.split(";")[0]
        if found := VOLUME_AND_U.search(first):
            volumes += 1
            real = next(typed(main["dcc:results"], "volcal_mainResult"))["si:real"]
            expanded = real["si:measurementUncertaintyUnivariate"]["si:expandedMU"]
            read = (real["si:value"], expanded["si:valueExpandedMU"])
            in_si = [UNITS.Quantity(float(found[n]), found[2]).to("m³").magnitude for n in (1, 3)]
            if real["si:unit"] != r"\metre\tothe{3}" or not all(map(math.isclose, read, in_si)):
                wrong.append(f"{read} {real['si:unit']} is not {found[0]}")
        if found := VERDICT.search(printed):
            verdicts += 1
            (judged,) = typed(main["dcc:measurementMetaData"], "basic_conformity")
            if found[1].lower() not in judged["dcc:conformity"].lower():
                wrong.append(f"{judged['dcc:conformity']} is not {found[1]}")
        yield wrong
    assert volumes and verdicts
    print(f"Read back {volumes} volumes with their U, and {verdicts} verdicts.")


def count_failures(name, files, results):
    failed = 0
    for file, faults in zip(files, list(results), strict=True):
        failed += bool(faults)
        for fault in faults:
            print(f"{file.name}: {fault}")
    print(f"{name}: {len(files) - failed} passed, {failed} failed")
    return failed


def main(folder, xsd=None):
    with Path(folder, "index.csv").open(encoding="utf-8-sig", newline="") as index:
        rows = list(csv.DictReader(index))
    pdfs, xmls = ([Path(folder, row[kind]).resolve() for row in rows] for kind in ("PDF", "XML"))
    failed = count_failures("veraPDF, PDF/A-3b", pdfs, as_pdf_a(pdfs))
    failed += count_failures("PTB's Schematron", xmls, by_schematron(xmls))
    if xsd:
        failed += count_failures("PTB's schema", xmls, by_schema(xmls, xsd))
        printed = [row["Result"] for row in rows]
        failed += count_failures("PTB's reader", xmls, read_back(xmls, printed, xsd))
    else:
        print("Not checked: PTB's schema and reader, which need dcc.xsd.")
    return bool(failed) or not rows


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
