"""For `warm_start` to load: WeasyPrint, which may need its Pango provided first."""

from importlib import import_module

from volcal_site.pango import provide_pango

provide_pango()
import_module("weasyprint")
