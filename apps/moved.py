"""Import paths of earlier releases. Each gives the very module that has its contents now."""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "apps.assurance.chart_review": "apps.assurance.charts.chart_review",
    "apps.assurance.charting": "apps.assurance.charts.charting",
    "apps.assurance.drift": "apps.assurance.histories.drift",
    "apps.assurance.due": "apps.assurance.due_dates.due",
    "apps.assurance.guarding": "apps.assurance.charts.guarding",
    "apps.assurance.impact": "apps.assurance.impacts.impact",
    "apps.assurance.item_history": "apps.assurance.histories.item_history",
    "apps.assurance.reminders": "apps.assurance.due_dates.reminders",
    "apps.assurance.replay": "apps.assurance.software_validation.replay",
    "apps.assurance.scope": "apps.assurance.charts.scope",
    "apps.assurance.stored_files": "apps.assurance.software_validation.stored_files",
    "apps.assurance.traceability": "apps.assurance.impacts.traceability",
    "apps.assurance.validation": "apps.assurance.software_validation.validation",
    "apps.calculations.air": "apps.calculations.physics.air",
    "apps.calculations.balance_lines": "apps.calculations.values.balance_lines",
    "apps.calculations.budget": "apps.calculations.uncertainty.budget",
    "apps.calculations.conformity": "apps.calculations.uncertainty.conformity",
    "apps.calculations.densities": "apps.calculations.physics.densities",
    "apps.calculations.fields": "apps.calculations.sheets.fields",
    "apps.calculations.fitting": "apps.calculations.uncertainty.fitting",
    "apps.calculations.limits": "apps.calculations.values.limits",
    "apps.calculations.monte_carlo": "apps.calculations.uncertainty.monte_carlo",
    "apps.calculations.numerals": "apps.calculations.values.numerals",
    "apps.calculations.outcome": "apps.calculations.outcomes.outcome",
    "apps.calculations.outliers": "apps.calculations.uncertainty.outliers",
    "apps.calculations.plain_text": "apps.calculations.outcomes.plain_text",
    "apps.calculations.prover_in_use": "apps.calculations.physics.prover_in_use",
    "apps.calculations.quantities": "apps.calculations.values.quantities",
    "apps.calculations.rounding": "apps.calculations.values.rounding",
    "apps.calculations.sheet": "apps.calculations.sheets.sheet",
    "apps.calculations.sheet_file": "apps.calculations.sheets.sheet_file",
    "apps.calculations.slip_checks": "apps.calculations.sheets.slip_checks",
    "apps.calculations.slips": "apps.calculations.sheets.slips",
    "apps.calculations.tables": "apps.calculations.outcomes.tables",
    "apps.calculations.turning_points": "apps.calculations.physics.turning_points",
    "apps.calculations.uncertain": "apps.calculations.uncertainty.uncertain",
    "apps.calculations.units": "apps.calculations.values.units",
    "apps.calculations.validation": "apps.calculations.sheets.validation",
    "apps.calculations.vessel_results": "apps.calculations.outcomes.vessel_results",
    "apps.calculations.vessels": "apps.calculations.physics.vessels",
    "apps.calculations.viscosity": "apps.calculations.physics.viscosity",
    "apps.calculations.water": "apps.calculations.physics.water",
    "apps.calculations.weights": "apps.calculations.physics.weights",
    "apps.calculations.worksheet": "apps.calculations.outcomes.worksheet",
    "apps.datasheets.calculator": "apps.calculators.page",
    "apps.fieldwork.views.calculators": "apps.calculators.petroleum",
    "apps.gas": "apps.calculators",
    "apps.gas.hooks": "apps.calculators.hooks",
    "apps.gas.urls": "apps.calculators.urls",
    "apps.gas.views": "apps.calculators.gas",
    "volcal_site.backup_command": "volcal_site.commands.backup",
    "volcal_site.backups": "volcal_site.database.backups",
    "volcal_site.calculate_command": "volcal_site.commands.calculate",
    "volcal_site.embedded_postgres": "volcal_site.database.embedded_postgres",
    "volcal_site.laboratory": "volcal_site.database.laboratory",
    "volcal_site.postgres_account": "volcal_site.database.postgres_account",
    "volcal_site.restore_command": "volcal_site.commands.restore",
    "volcal_site.serve_command": "volcal_site.commands.serve",
}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns what sys.modules holds afterwards, so both names share one module.
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
