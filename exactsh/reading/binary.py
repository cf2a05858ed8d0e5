"""numpy's .npy files and MATLAB's .mat files, read by numpy and scipy. No pickle is ever loaded."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

from exactsh.errors import ExactshError, InputError
from exactsh.reading.arrays import rows_of_array
from exactsh.reading.cells import Grid, check_size, several
from exactsh.wording import abbreviate

_NPY, _MAT = b"\x93NUMPY", b"MATLAB 5.0 MAT"
_NOT_NUMERIC = ("char", "cell", "struct", "object", "function", "opaque", "unknown")


def is_array(content: str | bytes) -> bool:
    return isinstance(content, bytes) and content.startswith((_NPY, _MAT))


def read(content: str | bytes, file_name: str) -> Grid | None:
    """The matrix, if the content of a file is an array."""
    if isinstance(content, str):
        return None
    if content.startswith(_NPY):
        with _reading("the .npy file"):
            return _npy(content)
    is_version_4 = file_name.lower().endswith(".mat") and content[2:4] == content[6:8] == b"\0\0"
    if content.startswith(_MAT) or is_version_4:  # which has no mark
        with _reading("the .mat file"):
            return _mat(content)
    return None


@contextmanager
def _reading(subject: str) -> Iterator[None]:
    """Turn whatever numpy or scipy raises for a damaged file into an error of ours."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)  # scipy only warns of a damaged variable
            yield
    except ExactshError:
        raise
    except Exception as error:
        raise InputError(f"{subject} is damaged: {abbreviate(str(error))}") from None


def _npy(content: bytes) -> Grid:
    from numpy.lib import format

    file = io.BytesIO(content)
    is_first_version = format.read_magic(file) == (1, 0)
    read_header = format.read_array_header_1_0 if is_first_version else format.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError(
            "the .npy file holds Python objects, whose pickle could run code; save an array of "
            "numbers, or exact entries as text"
        )
    _check_shape(shape, "the array in the .npy file")
    if file.tell() + prod(shape) * dtype.itemsize != len(content):
        raise InputError("the .npy file is cut short, or holds more than one array")
    array = format.read_array(io.BytesIO(content), allow_pickle=False)
    return Grid(rows_of_array(array), kind=f"a .npy file of {dtype.name}")


def _mat(content: bytes) -> Grid:
    try:
        from scipy.io import loadmat, whosmat
    except ImportError:
        raise InputError(
            "a .mat file is read by scipy, which is not installed; install it, or write the "
            "matrix as CSV with writematrix"
        ) from None
    variables = whosmat(io.BytesIO(content))
    numeric = {name: shape for name, shape, kind in variables if kind not in _NOT_NUMERIC}
    matrices = {name: shape for name, shape in numeric.items() if prod(shape) > 1} or numeric
    if len(matrices) != 1:
        found = f"{len(matrices)} matrices ({abbreviate(', '.join(matrices))})"
        raise InputError(
            f"the .mat file holds {found if matrices else 'no matrix of numbers'}; save one "
            "alone, as in save('F.mat', 'F')"
        )
    [(name, shape)] = matrices.items()
    _check_shape(shape, f"the variable {name}")
    array = loadmat(io.BytesIO(content), variable_names=[name])[name]
    if hasattr(array, "check_format"):  # damaged indices of a sparse matrix are not noticed else
        array.check_format(full_check=True)
    others = several("variable", [other for other, _, _ in variables if other != name])
    return Grid(rows_of_array(array), kind=f"the variable {name} of a .mat file", left_out=others)


def _check_shape(shape: tuple[int, ...], subject: str) -> None:
    if len(shape) != 2:
        raise InputError(f"{subject} has the shape {tuple(shape)}, and a matrix has two dimensions")
    check_size(*shape, slack=0)
