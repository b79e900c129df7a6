"""Read LIBSVM (svmlight) text with scikit-learn: the features are A, and the labels are b."""

import io
import re

from ...support.errors import InputError
from ..contents import UNREAD, Variables
from ..source import Source
from ..text.numerals import FORTRAN_TO_C, NUMBER

SAMPLE = re.compile(rf"\s*(?:{NUMBER}(?:,{NUMBER})*(?!\S))?(?:\s*qid:\d+)?(?:\s*(?<!\S)\d+:{NUMBER})*\s*")
START = re.compile(r"^[ \t]*(?:[-+.,\deE]+[ \t]+)?(?:qid:\d+[ \t]+)?\d+:[-+.\d]", re.MULTILINE)


def is_libsvm(head: str) -> bool:
    lines = re.findall(r"^[ \t]*[^#\s].*", head, re.MULTILINE)
    return 4 * len(START.findall(head)) > len(lines)


def read_libsvm(source: Source) -> Variables:
    from sklearn.datasets import load_svmlight_file

    text = re.sub(r"#.*", "", source.text)
    multilabel = re.search(r"^[ \t]*(?:[^\s:]*,|\d+:)", text, re.MULTILINE) is not None
    from_zero = re.search(r"\s0:", text) is not None
    if "_" in text:  # Python takes 1_0 for a number.
        raise _first_fault(text, "an underscore")
    data = re.sub(r"qid:\d+", "", text).translate(FORTRAN_TO_C).encode()
    try:
        A, labels = load_svmlight_file(io.BytesIO(data), multilabel=multilabel)[:2]
    except (ValueError, OverflowError) as error:
        raise _first_fault(text, str(error)) from None

    variables: Variables = {"A": A} | ({"qid": UNREAD} if "qid:" in text else {})
    source.note(f"the LIBSVM features, counted from {0 if from_zero else 1}, are the columns of A")
    if multilabel:
        source.note("the labels are not used, since a sample has several or none")
        return variables
    if source.options.wanted != "matrix":
        source.note("b is the labels")
    return variables | {"b": labels}


def _first_fault(text: str, complaint: str) -> InputError:
    """scikit-learn does not say which line it stopped at."""
    for number, line in enumerate(text.split("\n"), start=1):
        if not SAMPLE.fullmatch(line):
            return InputError(f"line {number} has '{line.strip()[:60]}'; write 'label index:value ...' in numbers")
        indices = [int(index) for index in re.findall(r"(\d+):", line)]
        if indices != sorted(set(indices)):
            return InputError(f"line {number} repeats an index or has them out of order; sort them")
    return InputError(f"is not LIBSVM data ({complaint})")
