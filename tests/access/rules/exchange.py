from apps.exchange.models import Upload

from ..rule import BENCH, STAFF

RULES = {
    **dict.fromkeys(["import", "import-file", "import-template", "import-preview"], STAFF),
    **dict.fromkeys(["sheet-file-open", "sheet-file-item"], BENCH),
    **dict.fromkeys(["sheet-file", "history-export"], STAFF),
}


def arguments(world):
    upload = Upload.keep("customers", "customers.csv", b"Name\nA\n", world.lab.administrator)
    return {
        "upload_id": upload.pk,
        "import-file:kind": "customers",
        "import-template:kind": "customers",
        "history-export:file_format": "csv",
        "import-template:file_format": "csv",
    }
