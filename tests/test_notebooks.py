import pytest

from tests import tools

NOTEBOOKS = sorted((tools.ROOT / "notebooks").glob("*.ipynb"))
DRAWN = {"image/png", "application/vnd.jupyter.widget-view+json"}


def printed(cell):
    """What a cell shows as text, without progress lines, pictures and widgets."""
    outputs = [each for each in cell.get("outputs", []) if each.get("name") != "stderr"]
    data = [each.get("data", {}) for each in outputs]
    texts = [each["text/plain"] for each in data if each and not DRAWN & set(each)]
    return "".join(each.get("text", "") for each in outputs), texts


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_gives_its_stored_outputs(path, tmp_path, monkeypatch):
    nbformat, nbclient = tools.module("nbformat"), tools.module("nbclient")
    tools.module("ipykernel")
    monkeypatch.delenv("MPLBACKEND")
    stored, fresh = (nbformat.read(path, as_version=4) for _ in range(2))
    assert all(cell.outputs for cell in stored.cells if cell.cell_type == "code")
    assert path.stat().st_size < 300_000
    nbclient.NotebookClient(fresh, timeout=300).execute(cwd=tmp_path)
    assert list(map(printed, fresh.cells)) == list(map(printed, stored.cells))
