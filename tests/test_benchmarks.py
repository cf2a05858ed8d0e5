"""The harness of the benchmarks. Nothing is timed here."""

from benchmarks import page
from benchmarks.cases import GROUPS, group


def test_each_row_can_be_found_again():
    keys = [(case.name, case.peer_name) for name in GROUPS for case in group(name).cases()]
    assert len(set(keys)) == len(keys) and not any("|" in name for name, _ in keys)


def test_writing_one_row_keeps_the_others(tmp_path):
    first, second, *_ = (case for case in group("formulas").cases())
    path = tmp_path / "page.md"
    path.write_text(f"Method.\n\n## Figures\n| {second.name} | 2 s |  |  |\n| gone | 3 s |  |  |\n")
    page.write("formulas", {0: f"| {first.name} | 1 s |  |  |"}, path)
    text = path.read_text("utf-8")
    assert text.startswith("Method.\n") and "gone" not in text and "(`formulas`)" in text
    assert text.endswith(f"| {first.name} | 1 s |  |  |\n| {second.name} | 2 s |  |  |\n")
