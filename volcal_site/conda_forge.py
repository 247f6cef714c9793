"""The installer that `programs` runs: `python conda_forge.py FOLDER PACKAGE ...`.

Progress goes to standard error, and the cause of a failure to standard output.
"""

import asyncio
import os
import shutil
import sys
from pathlib import Path

import rattler

_PATIENCE_SECONDS = 600


async def _install(folder: Path, packages: list[str]) -> None:
    downloads = folder / "downloads"
    client = rattler.Client([rattler.networking.RetryMiddleware()], timeout=_PATIENCE_SECONDS)
    records = await rattler.solve(
        [os.environ.get("VOLCAL_CONDA_FORGE") or "conda-forge"],
        packages,
        gateway=rattler.Gateway(cache_dir=downloads / "index", client=client),
        virtual_packages=rattler.VirtualPackage.detect(),
    )
    megabytes = sum(record.size or 0 for record in records) / 1e6
    print(f"Downloading {len(records)} packages, {megabytes:.0f} MB ...", file=sys.stderr)
    await rattler.install(
        records,
        folder,
        cache_dir=downloads / "packages",
        client=client,
        execute_link_scripts=False,
        show_progress=sys.stderr.isatty(),
    )
    shutil.rmtree(downloads)


if __name__ == "__main__":
    status = 0
    try:
        asyncio.run(_install(Path(sys.argv[1]), sys.argv[2:]))
    except (Exception, KeyboardInterrupt) as error:  # rattler's errors share no narrower class
        print(" ".join(str(error).split())[:500], flush=True)
        status = 1
    os._exit(status)  # rattler's threads may still be at work while Python shuts down
