"""The manual's Python, and the example notebook."""

import re
import runpy
from pathlib import Path

import liouville
import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_blocks_of_a_page_run_in_order(page, folder):
    Path("page.py").write_text("\n".join(BLOCK.findall(page.read_text("utf-8"))), "utf-8")
    assert runpy.run_path("page.py")["liouville"] is liouville


def test_the_notebook_draws_its_plots(folder, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(liouville.__file__).parents[1]))
    monkeypatch.setenv("IPYTHONDIR", str(folder))
    # So that no kernel of the user's own stands in for this environment's.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(folder))
    notebook = nbformat.read(ROOT / "python/examples/spin-boson.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<svg" in output.get("data", {}).get("image/svg+xml", "") for output in outputs) == 3
    assert not [output for output in outputs if "Warning" in output.get("text", "")]
