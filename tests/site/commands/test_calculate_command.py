import json
import subprocess
import sys

import pytest

from apps.records.examples import load_example
from volcal_site.commands import calculate as calculate_command
from volcal_site.locations import PROJECT_ROOT

SHEET = json.dumps(load_example("glassware/sop14-as-printed")["sheet"], ensure_ascii=False)


@pytest.fixture
def run(tmp_path, capsys):
    def calculate(content, *options):
        (tmp_path / "sheet.json").write_bytes(content)
        return calculate_command.run([str(tmp_path / "sheet.json"), *options]), capsys.readouterr()

    return calculate


def test_it_prints_a_worked_calculation_without_django():
    program = "import sys; sys.modules['django'] = None; from volcal_site.cli import main; main()"
    command = [sys.executable, "-c", program, "calculate", "-"]
    done = subprocess.run(
        command, input=SHEET.encode(), capture_output=True, cwd=PROJECT_ROOT, check=True
    )
    assert "NIST SOP 14, equation 3.1" in done.stdout.decode()
    assert "2000.709 mL ± 0.084 mL" in done.stdout.decode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_editors_encoding_gives_the_same_result(run, encoding):
    code, printed = run(SHEET.encode(encoding), "--json")
    assert (code, json.loads(printed.out)["results"]["volume"]["reported"]) == (
        0,
        "2000.709 mL ± 0.084 mL",
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON at line 1"),
        (b"[]", "one JSON object"),
        (b'{"format": 2}', "Upgrade"),
        (b'{"format": 1, "procedure": "guess"}', "balance-one-point"),
        (b'{"runs": 1, "runs": 2}', "stands twice"),
        (b"[" * 100_000, "nested at most"),
        (b" " * 2_000_001, "at most 2,000,000 bytes"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_refused_with_its_cause(run, content, cause):
    code, printed = run(content, "--json")
    assert code == 2
    assert cause in json.loads(printed.out)["errors"][0]["message"]
