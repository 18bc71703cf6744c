"""Build the wheel, install it in a clean environment outside the checkout, and use it there.

Given a git URL, such as git+file:///path/to/clone, it installs from that instead.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def build(folder: Path) -> str:
    subprocess.run([sys.executable, *PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    assert {name.split("/")[0] for name in packed if ".dist-info" not in name} == {"grader"}
    for content in ("problembank", "tables", "templates"):
        files = (path.relative_to(ROOT).as_posix() for path in (ROOT / content).rglob("*") if path.is_file())
        missing = {f"grader/_content/{name}" for name in files} - packed
        assert not missing, missing
    return str(wheel)


def try_practice(grader: Path, folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([grader, "practice", "--port", str(port), "--no-browser"], cwd=folder) as server:
        try:
            for _ in range(120):
                try:
                    with direct.open(f"http://127.0.0.1:{port}/", timeout=30) as page:
                        assert b"muff-coupling" in page.read()
                    return
                except OSError:
                    time.sleep(0.5)
            raise AssertionError("the practice server did not answer")
        finally:
            server.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = sys.argv[1] if sys.argv[1:] else build(folder)
        venv.create(folder / "env", with_pip=True)
        programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        subprocess.run([programs / "python", *PIP, "install", source], check=True)
        grader = programs / "grader"

        listed = json.loads(subprocess.check_output([grader, "list", "--json"], cwd=folder))
        expected = {path.stem for path in ROOT.glob("problembank/*/*.toml") if path.parent.name != "exams"}
        assert {entry["id"] for entry in listed} == expected
        subprocess.run([grader, "check", "--draws", "3"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        without_tex = os.environ | {"PATH": str(programs)}
        subprocess.run(
            [grader, "demo", "demo"], cwd=folder, env=without_tex, check=True, stdout=subprocess.DEVNULL
        )
        assert len(list(folder.glob("demo/run/handout/*/paper.pdf"))) == 30
        assert (folder / "demo/run/results/report.html").is_file()
        try_practice(grader, folder)
    print(
        f"The installed package lists {len(listed)} problems, runs the demo without TeX and serves practice."
    )


if __name__ == "__main__":
    main()
