"""Printouts as people paste them: with prompts, labels and titles, or with a part lost."""

import pytest
from sympy import I, Matrix, Rational, sqrt

import exactsh as sh

A = [[2, 1], [1, 2]]
H = [[1, 1], [1, -1]]
B = [[1, 2, 3], [4, 5, 6]]
BODY = r"\begin{pmatrix}2&1\\1&2\end{pmatrix}"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("2×2 Matrix{Int64}:\n 2  1\n 1  2", A),
        ("julia> A'\n2×2 adjoint(::Matrix{Rational{Int64}}) with eltype X:\n 2//1  1\n 1  2", A),
        ("2×2 Diagonal{Float32, Vector{Float32}}:\n 1.0f0   ⋅\n  ⋅   2.0", [[1, 0], [0, 2]]),
        ("1×2 Matrix{Complex{Int64}}:\n 1+0im  0-1im", [[1, -I]]),
        ("Rational{Int64}[2//1 1; 1 2]", A),
        ("sage: A\n[2 1]\n[1 2]\nsage: ", A),
        ("sage: A = matrix(QQ, 2, [2, 1,\n....: 1, 2])", A),
        ("gap> m;\n[ [ 2, 1 ],\n  [ 1, 2 ] ]", A),
        ("gap> m := [[2,1],[1,2]];;", A),
        ("> A\n     [,1] [,2]\n[1,]    2    1\n[2,]    1    2\n>", A),
        ("[1,]    2    1\n[2,]    1    2", A),
        (">>> pprint(A)\n⎡2  1⎤\n⎢    ⎥\n⎣1  2⎦", A),
        ("⎡2 1⎤\n⎣1 2⎦", A),
        ("In [3]: A\nOut[3]: \narray([[2, 1],\n       [1, 2]])", A),
        ("Out[3]= {{2, 1}, {1, 2}}", A),
        ("In[3]:= A // MatrixForm\n\nOut[3]//MatrixForm= 2   1\n\n                    1   2", A),
        ("{{2, 1}, {1, 2}} // MatrixForm", A),
        ("%1 =\n[2 1]\n\n[1 2]", A),
        (">> A\n\nA =\n\n     2     1\n     1     2\n\n>> ", A),
        ("A = 2×2\n     2     1\n     1     2", A),
        ("ans =\n\n  2×2 int32 matrix\n\n   2   1\n   1   2", A),
        ("ans =\n\n   1.0e+03 *\n\n    0.0020    0.0010\n    0.0010    0.0020", A),
        ("ans =\n  Columns 1 through 2\n  1  2\n  4  5\n  Column 3\n  3\n  6", B),
        ("ans =\n \n[2, 1]\n[1, 2]", A),
        ("[1 2 ...\n 3; 4 5 6]", B),
        ("A <- matrix(c(1, 4, 2, 5, 3, 6), nrow = 2)", B),
        ("matrix(1:6, ncol = 3, byrow = TRUE)", B),
        ("rbind(c(1, 2, 3), 4:6)", B),
        ("cbind(c(1, 4), c(2, 5), c(3, 6))", B),
        ("sp.Matrix(2, 3, [1, 2, 3,\n 4, 5, 6])", B),
        ("matrix([1, 2, 3], [4, 5, 6])", B),
        ("((1, 2, 3), (4, 5, 6))", B),
        ("(1, 2, 3), (4, 5, 6)", B),
        ("Matrix([1, 2])", [[1], [2]]),
        ("Matrix(QQ, [1, 2])", [[1, 2]]),
        ("Matrix(QQ, 2, [1, 2, 3, 4, 5, 6])", B),
        (r"\begin{array}{c|cc} 0&1&1\\ \hline 1&0&1\end{array}", [[0, 1, 1], [1, 0, 1]]),
        ("(1+1)/2, 2\n1, 0", [[1, 2], [1, 0]]),
        ("[[1 + sqrt(2)\n  - sqrt(2), 2]]", [[1, 2]]),
        ("np.array([[2, 2], [2, -2]]) / np.sqrt(4)", H),
        ("1/Sqrt[4] {{2, 2}, {2, -2}}", H),
        ("-[-1 -1; -1 1]", H),
        ("[2 2; 2 -2]./2", H),
        ("1/2 *\n2 2\n2 -2", H),
        ("[1 1; 1 w], where w = -1", H),
        ("u u\n1 w\nwhere u = 1 and w = -1", H),
        *[(text, H) for text in ("++\n+-", "+ +\n+ −", "[+ +; + -]", "[[+,+],[+,-]]", "+,+\n+,-")],
        *[(text, H) for text in ("11\n1-", "1 1\n1 -", "[++]\n[+-]")],
        ("0++\n+0-\n+-0", [[0, 1, 1], [1, 0, -1], [1, -1, 0]]),
        ("[1 - 1; 1 - 0]", [[0], [1]]),
        (r"\begin{bmatrix}+&+\\+&-\end{bmatrix}", H),
        (r"\begin{psmallmatrix}1&i\\1&{-}\end{psmallmatrix}", [[1, I], [1, -1]]),
        (r"\left(\matrix{1&0\cr 0&2}\right)", [[1, 0], [0, 2]]),
        (r"{1\over\sqrt2}\pmatrix{2&0\cr 0&{1\over2}\cr}", [[sqrt(2), 0], [0, sqrt(2) / 4]]),
        (r"\begin{array}{c|cc} & f_1 & f_2 \\ \hline f_1 & 2 & 1 \\ f_2 & 1 & 2 \end{array}", A),
        *[
            (f"{name} {BODY}", A)
            for name in (
                *("G :=", r"\mathbf{G}_{2} =", r"\Phi^*\Phi =", "G = F^TF =", r"\[ F^{(2)} &="),
                *(r"\tilde G(1/2) \approx", r"{\bf G} =", r"\mathrm{Gram}(F) =", "G = [f_1 f_2] ="),
            )
        ],
        (rf"\begin{{equation}} {BODY} \in \mathbb{{R}}^{{2\times2}} \tag{{3}}\end{{equation}}", A),
        (r"$\begin{bmatrix}1&\omega\end{bmatrix}$, where $\omega = e^{\pi i/2}$.", [[1, I]]),
        (
            r"\begin{bmatrix}\rho_1 + \rho_2\end{bmatrix}, \quad \text{where } \rho_1 \approx 1.62,"
            r"\rho_2 \approx -6.2 \cdot 10^{-1} \text{ are roots of } x^{2} \\ {}- x - 1",
            [[1]],
        ),
        ('"","V1","V2",\n"1",2,1,\n"2",1,2,\n', A),
        *[(text, A) for text in ("2 1; 1 2", "(2 1; 1 2)", "1/2 [4 2; 2 4]", "% A\n2 1\n1 2")],
        ('"1",2,1\n"2",1,2', A),
        ("   a  b\n5  2  1\n7  1  2", A),
        (",a,b\n5,2,1\n7,1,2", A),
        ("julia> A = [2 1\n       1 2]\n2×2 Matrix{Int64}:\n 2  1\n 1  2", A),
        (["++", "+-"], H),
        *[(text, B) for text in ("<<1|2|3>,<4|5|6>>", "M:=<<1,4>|<2,5>|<3,6>>;", "<1,2,3;4,5,6>")],
        ("       [1  2  3]\n  A := [       ]\n       [4  5  6]", B),
        ("Matrix(Rationals(), 2, 3, [1, 2, 3, 4, 5, 6]);", B),
        ("(%i1) A;\n       [ 1    1  ]\n(%o1)  [         ]\n       [ 1  - 1  ]", H),
        ("(%o2) matrix([1,%i],[%e^(%i*%pi),0])", [[1, I], [-1, 0]]),
        *[(text, B) for text in ("? A\n%1 =\n[1 2 3]\n\n[4 5 6]", "Mat([1,2,3;4,5,6])")],
        *[(text, B) for text in ("| 1 2 3 |\n| 4 5 6 |", "matrix {{1,2,3},{4,5,6}}")],
        *[(text, B) for text in ("hcat([1,4],[2,5],[3,6])", "column_matrix([[1,4],[2,5],[3,6]])")],
        ("##      [,1] [,2]\n## [1,]    2    1\n## [2,]    1    2", A),
        ('2 x 2 sparse Matrix of class "dgCMatrix"\n\n[1,] 2 .\n[2,] . 1', [[2, 0], [0, 1]]),
        *[(text, A) for text in ("A =\n\n  2  1\n  1  2\n\n>> ", "```\n2 1\n1 2\n```")],
        ("A = [2 1; % first row\n 1 2]; % second", A),
        ("A = [ ...\n 2 1;\n 1 2 ...\n];", A),
        ("np.array([[2, 1],  # first row\n [1, 2]], complex)", A),
        ("np.matrix('2 1; 1 2')", A),
        ("A = (sym 2×2 matrix)\n\n  ⎡2  1⎤\n  ⎢    ⎥\n  ⎣1  2⎦", A),
        *[(text, A) for text in ("(2\t1\n1\t2\n\n)", "( {\n {2, 1},\n {1, 2}\n } )")],
        ("MatrixForm[{{2, 1}, (* rows *) {1, 2}}]", A),
        *[
            (form.replace("@", BODY), A)
            for form in (
                r"\begin{aligned} F &= @ \end{aligned}",
                r"\begin{multline*} [f_1\ f_2] = @_{2\times2} \end{multline*}",
                r"{\footnotesize\setlength{\arraycolsep}{2pt}\renewcommand{\arraystretch}{1.2}@}",
                *(r"\arraycolsep=2pt \left(\frac22 @\right)", r"\left\{ @ \right\}"),
                *(r"\sqrt2 @/\sqrt2.", r"F = 3 @ \cdot \frac13"),
            )
        ],
        (r"\left[ \begin {array}{@{}r@{\,}r} 2&1\\ \noalign{\medskip}1&2\end {array} \right]", A),
        (r"\bordermatrix{ & a & b \cr a & 2 & 1 \cr b & 1 & 2}", A),
        (
            r"\begin{bmatrix}[r]\bf 1&\color{red}1\\[\jot] \bm{1}\rule{0pt}{2ex}&{-}1\end{bmatrix}",
            H,
        ),
        ("10\n25\n30", [[10], [25], [30]]),
        ("0,0.5\n1,0.5", [[0, Rational(1, 2)], [1, Rational(1, 2)]]),
    ],
)
def test_read(text, rows):
    assert sh.Frame(text).matrix == Matrix(rows)


@pytest.mark.parametrize(
    "text",
    [
        "My frame\n[[2, 1], [1, 2]]",
        "Table 3: a Gram matrix\nx,y\n2,1\n1,2",
        "| x | y |\n|---|--:|\n| 2 | 1 |\n| 1 | 2 |",
        "id,x,y\n1,2,1\n2,1,2",
        "name,x,y\nfirst,2,1\nsecond,1,2",
        rf"Consider the frame \[ F = {BODY}. \]",
    ],
)
def test_headings_are_skipped_with_a_warning(text):
    with pytest.warns(UserWarning, match="taken as a heading"):
        assert sh.Frame(text).matrix == Matrix(A)


@pytest.mark.filterwarnings("ignore:line")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[(text, "row of digits") for text in ("011\n101\n110", "11\n10", "123\n231\n312")],
        *[(text, "row of signs") for text in ("1-1\n111\n-11", "1 - 1\n1 1 1")],
        (r"\begin{bmatrix}-&1\\1&-\end{bmatrix}", "dashes on the diagonal"),
        ("1,-\n0,1", "row 1, column 2"),
        ("item,x,y\n1,2,1\n2,1,2", "could number the rows"),
        ("My frame\n1 2 3\n2 3 4", "could number the rows"),
        ('"V1","V2",""\n2,1,"1"\n1,2,"2"', "names 2 columns"),
        *[(text, "row of digits") for text in (["11", "10"], r"\matrix{01\cr 10}", "[01; 10]")],
        *[
            (f"{name} = {BODY}", "plain name")
            for name in (
                "G_{1}^{2}",
                "G_{1}+G_{2}",
                r"\Re G",
                r"\exp(G)",
                r"G\otimes I",
                "{}^tF",
                "AB",
            )
        ],
        ("[[[1], [2]], [[3], [4]]]", "three deep"),
        *[(text, "as columns") for text in ("[[1, 4] [2, 5]]", "[1; 4;; 2; 5]")],
        ("column_matrix([[1, 2], [3]])", "one length"),
        *[(f"{kind}Matrix([1, 2, 3])", "not a function") for kind in ("Diagonal", "Symmetric")],
        ("Matrix(2, [1, 2, 3, 4, 5, 6])", "columns in Magma"),
        (r"\begin{tabular}{ccc} 1 & 2 & 3\\ \hline 5 & 6 & 7\end{tabular}", "labels or entries"),
        (r"\begin{array}{c|cc} 1 & 2 & 3\\ 2 & 6 & 7\\ 3 & 9 & 1\end{array}", "labels or entries"),
        *[(f"{x} = {BODY}", "plain name") for x in ("F^{(-1)}", "d(G-I)", r"\mathrm{sign}(G)")],
        ("<<1|2>|<3,4>>", "cannot tell"),
        (r"\begin{array}{r@{.}l}0&5\\1&25\end{array}", r"what '@\{\.\}' does"),
        (r"\begin{tabular}{cc}1&--1\end{tabular}", "one long minus"),
        *[(rf"\matrix{{1&{blank}\cr 0&1}}", "could be 0") for blank in ("", r"\cdot")],
        *[(BODY + rest, "cannot tell") for rest in ("/2 + 1", r"\cdot x", r"\times")],
        ("i,j\n1,2", "where="),
        ("0,2.0,1.0\n1,1.0,2.0", "could number the rows"),
        ("1 2\n1 2 3\n2 3 4", "row 2"),
        ("ω,ω\n1,2", "where="),
        ("a,b\n1,a", "where="),
        ("The transpose of F\n1 2\n3 4", "what 'The transpose of F' does"),
        ("all entries over sqrt(2)\n1,2\n3,4", "what 'all entries"),
        (rf"Take the inverse of \[ {BODY} \]", "what 'Take the inverse of' does"),
        *[
            (f"{name} = {BODY}", "plain name")
            for name in (
                r"F^\dagger",
                "F^H",
                "G^2",
                "G/2",
                r"\bar F",
                "F'",
                r"\sqrt2 F",
                "nG",
                "-F",
            )
        ],
        *[(f"{name} =\n 1 2\n 3 4", "plain name") for name in ("F'", "2*F", "F²", "inv(F)", "F.T")],
        ("F^T = [1 2; 3 4]", "plain name"),
        *[(f"[1 2; 3 4]{rest}", "cannot tell") for rest in ("'", "^2", " + 1", "/2 + 1", "**2")],
        ("np.array([[1, 2]]).T", r"what '\.T' does"),
        ("np.array([[1.5, 2]], dtype=int)", "dtype=int"),
        ("matrix(GF(3), [[1, 2]])", r"GF\(3\)"),
        ("matrix(c(1, 2, 3), 2, 2)", "do not fill"),
        ("[[1, 2]] * 2", "repeat the rows"),
        ("[[1; 2] [3; 4]]", "a row or a column"),
        ("sage: A\n[1 2]\nsage: B\n[3 4]", "one output at a time"),
        ("A =\n 1 2\nB =\n 3 4", "several outputs"),
        ("        1\nOut[1]= {{-, 1}, {1, 2}}\n        2", "row|cannot"),
        ("3×2 Matrix{Int64}:\n 2  1\n 1  2", "announces 3 rows"),
        (" Columns 3 through 4\n 1 2\n 3 4", "is a block lost"),
        (" Columns 1 through 2\n 1 2\n 3 4\n Column 3\n 5", "is a line missing"),
        ("   (1,1)  2\n   (2,2)  3", "does not give the size"),
        ("     [,3] [,4]\n[1,]    2    1", r"where \[,1\] should"),
        ("     [,1] [,2]\n[1,]    2    1\n[3,]    1    2", r"where \[2,\] should"),
        ("# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2", "not read"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5", "announces 2 entries"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 5", "outside"),
        (rf"F_{{1:2,1:2}} = {BODY} + 1", "cannot tell"),
        (r"\matrix{a} \text{where } a \approx 1.2 \text{ is a root of } x^2 - 2", "0 roots"),
    ],
)
def test_refused(text, message):
    with pytest.raises(sh.InputError, match=message):
        sh.Frame(text)


def test_an_entry_that_may_be_a_block_gets_a_warning():
    with pytest.warns(UserWarning, match="not as a block"):
        assert sh.Frame(r"\begin{pmatrix}1&I\end{pmatrix}").matrix == Matrix([[1, I]])


def test_matrices_one_under_another_get_a_warning():
    with pytest.warns(UserWarning, match="2 blocks"):
        assert sh.Frame("++\n+-\n\n++\n+-").matrix == Matrix(H + H)


def test_multiplicities_in_brackets_are_refused():
    with pytest.raises(sh.InputError, match="multiplicities"):
        sh.verify([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "2 (1), -1 (2)", [0, 0, 0])


def test_a_defined_name_is_never_a_heading():
    assert sh.Frame("a,b\n1,2", where="a=2, b=1").matrix == Matrix(A)


@pytest.mark.parametrize(
    "text",
    [
        *("[1] 3 1", "> eigen(A)$values\n[1] 3\n[2] 1", "c(3, 1)", "c(a = 3L, b = 1L)", "[3; 1]"),
        *("2-element Vector{Int64}:\n 3\n 1", "ans =\n\n  3\n  1", "Out[2]= {3, 1}", "λ = (3, 1)"),
        *("array([3., 1.])", "Matrix([[3], [1]])", "⎡3⎤\n⎢ ⎥\n⎣1⎦", r"\lambda = \{3, 1\}"),
        *(r"\begin{pmatrix}3\\1\end{pmatrix}", ">>> A.eigenvals()\n{3: 1, 1: 1}"),
        *("[3 1]'", "(3, 1)^T", "[9 3]/3", r"\frac12(6, 2)", "1/2*[6, 2]", r"2 \pm 1", "<3, 1>"),
        *("Float64[3.0, 1.0]", "[S(6)/2, mpq(2,2)]", "eigen() decomposition\n$values\n[1] 3 1"),
        r"\left\{ 1 : 1, \  3 : 1\right\}",
    ],
)
def test_lists(text):
    assert sh.schur_horn(text, "[1] 2 2") == Matrix(A)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1] 3\n[3] 1", r"starts \[3\]"),
        ("[2] 3 1", r"starts \[2\]|number of one"),
        ("3 [2] 1", "number of one"),
        ("[[1, 2], [3, 4]]", "not a matrix"),
    ],
)
def test_lists_refused(text, message):
    with pytest.raises(sh.InputError, match=message):
        sh.majorizes(text, [2, 2])
