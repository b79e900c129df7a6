"""Read LIBSVM (svmlight) text with scikit-learn: the features are A, and the labels are b."""

import io
import re

from ...support.errors import InputError
from ..source import UNREAD, Source, Variables
from ..text.decoding import line_of
from ..text.numerals import FORTRAN_TO_C, NUMBER

SAMPLE = re.compile(rf"\s*(?:{NUMBER}(?:,{NUMBER})*(?!\S))?(?:\s*qid:\d+)?(?:\s*(?<!\S)\d+:{NUMBER})*\s*")
START = re.compile(r"^[ \t]*(?:[-+.,\deE]+[ \t]+)?(?:qid:\d+[ \t]+)?[-+]?\d+:[-+.\d]", re.MULTILINE)
WEIGHTED = re.compile(r"^[-+.\d]+:\S*", re.MULTILINE)  # A sample with no label starts with a space, as a rule.
WEIGHTS = "if it is label:weight, remove the weights, which are not supported"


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
    if first := WEIGHTED.search(text):
        source.note(f"'{first[0][:40]}' on line {line_of(first)} is read as a feature; {WEIGHTS}")
    if multilabel:
        source.note("the labels are not used, since a sample has several, split by commas, or none")
        return variables
    if source.options.wanted != "matrix":
        source.note("b is the labels")
    return variables | {"b": labels}


def _first_fault(text: str, complaint: str) -> InputError:
    """scikit-learn does not say which line it stopped at."""
    for number, line in enumerate(text.split("\n"), start=1):
        hint = f" (it starts with '{first[0][:40]}'; {WEIGHTS})" if (first := WEIGHTED.match(line)) else ""
        if not SAMPLE.fullmatch(line):
            return InputError(f"line {number} has '{line.strip()[:60]}'; write 'label index:value ...'{hint}")
        indices = [int(index) for index in re.findall(r"(\d+):", line)]
        if indices != sorted(set(indices)):
            return InputError(f"line {number} repeats an index or has them out of order; sort them{hint}")
    return InputError(f"is not LIBSVM data ({complaint})")
