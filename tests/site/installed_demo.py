"""For scripts/check-wheel: `python -m tests.site.installed_demo VOLCAL FOLDER`."""

import io
import re
import sys
from pathlib import Path

from pypdf import PdfReader

from tests.pages import pdf_text
from tests.processes import serving
from tests.visitor import Visitor


def check(program, folder):
    with serving(folder / "data", "--demo", program=[program], cwd=folder) as server:
        visitor = Visitor(server.url)
        visitor.get("/sign-in/")
        form = {"csrfmiddlewaretoken": visitor.cookies["volcal_demo_csrf"]}
        assert visitor.post("/demo/sign-in/technician/", form).status == 302
        page = visitor.get("/sheets/2/").content.decode()
        assert "2000.709 mL ± 0.084 mL" in page
        assets = re.findall(r'"(/static/[^"]+)"', page)
        assets += ["/static/js/sheet/paper.js", "/static/fonts/SourceSansPro-Regular.ttf"]
        assert [path for path in assets if visitor.get(path).status != 200] == []
        pdf = visitor.get("/reports/1/report.pdf").content
    assert "2000.709 mL ± 0.084 mL" in pdf_text(pdf)
    fonts = PdfReader(io.BytesIO(pdf)).pages[0]["/Resources"]["/Font"].values()
    assert all("VolCal" in font.get_object()["/BaseFont"] for font in fonts), (
        "a system font was used"
    )
    print(f"The installed demo served a sheet, {len(assets)} static files and a report.")


if __name__ == "__main__":
    check(sys.argv[1], Path(sys.argv[2]))
