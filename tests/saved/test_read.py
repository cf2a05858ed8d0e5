import io

import pytest

import exactsh as sh

WANTED = sh.Problem(["5/2", "1/2"], ["3/2", "1/2", 1])
CSV = "spectrum,diagonal\n2.5,1.5\n0.5,0.5\n,1\n"
FORMS = [
    CSV,
    CSV.replace("\n", "\r\n"),
    CSV.replace("\n", "\r"),
    CSV.replace(",", "\t"),
    CSV.replace(",", ";").replace(".", ","),
    "sep=;\n" + CSV.replace(",", ";"),
    "My problem, 3 vectors\n\n" + CSV.replace("\n", "\n,\n"),
    CSV.replace("spectrum,diagonal", '" SPECTRUM", Diagonal '),
    "n,diagonal,spectrum\n1,3/2,5/2\n2,1/2,1/2\n3,1\n",
    "spectrum,5/2,1/2\ndiagonal,3/2,1/2,1\n",
    '{"spectrum": [2.5, "1/2"], "diagonal": [1.5, 0.5, 1]}',
    '{"Spectrum": "5/2, 1/2", "DIAGONAL": "3/2 1/2 1", "title": "é"}',
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", FORMS, ids=range(len(FORMS)))
def test_problem_files_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "problem").write_bytes(text.encode(encoding))
    assert sh.read(tmp_path / "problem") == WANTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("spectrum,diagonal\n2,5,1,5\n0,5,1,5\n", "line 2.*decimal comma"),
        ("spectrum,diagonal\n2,1\n,1\n1,1\n", "line 3: the spectrum has a gap"),
        ("2,1\nspectrum,diagonal\n1,1\n", "line 1 holds data"),
        ("spectrum,diagonal\n2,1\n,one half\n", "entry 2 of the diagonal"),
        ("x,spectrum,diagonal\n1,2,1\n2,,1\ntotal,2,2\n", "line 4 is a total"),
        ("spectrum\n1\n", "both"),
        ("spectrum,diagonal\n05-Mar,1\n02-Mar,1\n", "line 2: 05-Mar is a date"),
        ("spectrum,diagonal\n3,2\nNA,1\n", "not a finite number"),
        ("spectrum diagonal\n3  2\n1  2\n   0\n", "line 4 is short"),
        ('{"spectrum": [1]}', "needs the keys"),
        ('{"spectrum": [1], "spectrum": [2], "diagonal": [2]}', "twice"),
        ('{"spectrum": [NaN], "diagonal": [1]}', "finite"),
        ('{"spectrum": [true], "diagonal": [1]}', "boolean"),
        ('{"spectrum": [1], "diag', "incomplete"),
        ("", "nothing"),
    ],
)
def test_no_row_is_dropped_or_misread_in_silence(text, message):
    with pytest.raises(sh.InputError, match=message):
        sh.read(io.StringIO(text))


def test_json_numbers_are_not_rounded():
    digits = "0." + "3" * 40
    p = sh.read(io.StringIO(f'{{"spectrum": [{digits}], "diagonal": [{digits}]}}'))
    assert p.spectrum[0].q == 10**40


def test_a_triangle_is_a_table_and_a_grid_is_a_matrix():
    assert sh.read(io.StringIO("1\n3/2,1/2\n")) == sh.Eigensteps([[1], ["3/2", "1/2"]])
    assert sh.read(io.StringIO("1,0\n3/2,1/2\n")).shape == (2, 2)


def test_a_missing_file(tmp_path):
    with pytest.raises(sh.InputError, match="cannot read"):
        sh.read(tmp_path / "absent")


def test_a_rounded_problem_with_a_tolerance():
    text = "spectrum,diagonal\n1.3333,1\n0.6667,1\n"
    assert sh.read(io.StringIO(text), tolerance="1e-4") == sh.Problem("4/3, 2/3", [1, 1])
    with pytest.raises(sh.InputError, match="snap_frame"):
        sh.read(io.StringIO("0.7071 0.7071"), tolerance="1e-4")


@pytest.mark.parametrize("data", [b"1,2\n3,4", b'{"Matrix": [[1, 2], [3, 4]], "title": "A"}'])
def test_an_open_file_serves_as_a_matrix(data):
    assert sh.Frame(io.BytesIO(data)).matrix == sh.read(io.BytesIO(data))
    assert sh.Frame(io.StringIO(data.decode())) == sh.Frame([[1, 2], [3, 4]])
