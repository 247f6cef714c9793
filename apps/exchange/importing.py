"""Import a file, all or nothing. A preview is the same work, and saves none of it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db import connection, transaction

from apps.instruments.models import Job
from apps.records.access import Refused, Request
from apps.records.history import acting_as

from .dates import ORDERS
from .gaps import Gap, Gaps, OpenGaps
from .kind import Batch, ImportKind
from .models import HeadingMatch
from .question import Question
from .rows import Fault as Fault
from .rows import ReadRow as ReadRow
from .rows import RowTaker
from .table import Options, Table, read_table
from .values import CellReader

MAX_ERRORS = 200
ROWS_IN_A_STEP = 250
CHANGES = {
    "new": "new",
    "updated": "updated",
    "same": "already on record",
    "differs": "on record with other values, and left alone",
    "repeat": "the same record as an earlier row",
}
_IMPORT_LOCK = 7_308  # two imports of one file must not both find its records missing


@dataclass
class Import:
    """Iterate `steps` to the end. Then `question`, `refusal` or `faults` say what stopped it."""

    kind: ImportKind
    content: bytes
    options: Options
    request: Request
    table: Table | None = None
    date_order: str = ""
    question: Question | None = None
    refusal: str = ""
    faults: list[Fault] = field(default_factory=list)
    rows: list[ReadRow] = field(default_factory=list)
    is_saved: bool = False
    gaps: list[Gap] = field(default_factory=list)
    job: Job | None = None
    joined_the_job: int = 0

    @property
    def is_sound(self) -> bool:
        return not (self.question or self.refusal or self.faults)

    @property
    def stopped_early(self) -> bool:
        return len(self.faults) >= MAX_ERRORS

    @property
    def has_differences(self) -> bool:
        return any(row.differences for row in self.rows)

    @property
    def counts(self) -> Counter[str]:
        return Counter(row.change for row in self.rows)

    @property
    def summary(self) -> str:
        counts = self.counts
        parts = [
            f"{counts[change]:,} {words}" for change, words in CHANGES.items() if counts[change]
        ]
        words = f"{len(self.rows):,} row{'' if len(self.rows) == 1 else 's'}: {', '.join(parts)}."
        return f"{words} {self.job} gains {self.joined_the_job:,} of them." if self.job else words

    def steps(self, *, save: bool) -> Iterator[tuple[int, int]]:
        """Yields the rows done, and their total. Closing it before its end saves nothing."""
        try:
            self.job = self._open_job()
            remembered = HeadingMatch.of(self.kind.name)
            table = read_table(self.content, self.kind.columns, self.options, remembered)
            self.table = table
            self._check_columns(table)
            reader = CellReader(table, self.options)
        except Question as question:
            self.question = question
            return
        except Refused as refusal:
            self.refusal = str(refusal)
            return
        self.date_order = ORDERS.get(reader.order, "") if reader.order_matters else ""
        gaps = Gaps(self.options.defaults, reader.read_answer)
        batch = Batch(self.request, self.options.update, job=self.job, gaps=gaps)
        taker = RowTaker(self.kind, table, reader, batch)
        with acting_as(self.request.user), transaction.atomic():
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_IMPORT_LOCK])
            for done, line in enumerate(table.lines):
                if done and done % ROWS_IN_A_STEP == 0:
                    if save and not (self.faults or gaps.open):
                        batch.write()
                    yield done, len(table.lines)
                row, faults = taker.take(line)
                self.rows.append(row)
                self.faults += faults
                if self.stopped_early:
                    break
            self.gaps, self.joined_the_job = list(gaps.met.values()), batch.joined_the_job
            self.question = taker.question or (OpenGaps(gaps.open) if gaps.open else None)
            if save and self.is_sound:
                batch.write()
                HeadingMatch.remember(self.kind.name, self.kind.columns, table.sources)
            transaction.set_rollback(not (save and self.is_sound))
        self.is_saved = save and self.is_sound

    def _open_job(self) -> Job | None:
        if self.options.job is None:
            return None
        job = Job.objects.filter(pk=self.options.job).first()
        if job is None or not self.kind.takes_job:
            raise Refused("Only items can go into a job." if job else "There is no such job.")
        if job.shipped or job.cancelled:
            raise Refused(f"{job} is {'cancelled' if job.cancelled else 'shipped'}.")
        return job

    def _check_columns(self, table: Table) -> None:
        keys = [column.key for _, column in table.used]
        needed = [c for c in self.kind.columns if c.required and not c.is_asked]
        if not set(self.kind.needs_one_of) & set(keys):
            needed += [c for c in self.kind.columns if c.key in self.kind.needs_one_of]
        if missing := [f"“{column.heading}”" for column in needed if column.key not in keys]:
            raise Refused(
                f"The header, row {table.header_row}, has no column {' or '.join(missing)}."
            )
        for source, column in table.used:
            if (first := table.used[keys.index(column.key)][0]) is not source:
                raise Refused(
                    f"Columns {first.letter} and {source.letter} are both “{column.heading}”. "
                    "Leave one of them out."
                )
        if not table.lines:
            raise Refused(f"There are no rows below the header, row {table.header_row}.")
