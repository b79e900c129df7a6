"""Linear classification as feasibility, as in the SKM authors' scripts.

A row is a sample's raw features, negated for one class, with no intercept, and b = 1e-6. Since x = 0
is feasible, a small violation does not make a good classifier: runs report accuracy too.
"""

import zipfile
from typing import Literal

import numpy as np
import pandas as pd

from ..support.errors import InputError, unknown
from ..system import Stored, System
from .store import DataStore

CREDIT_SHA256 = "56c885f84457f6680f8438f02bfcdac9579323d8a94465ee5f26e32baa727602"
CREDIT_ARCHIVE = "uci/default_of_credit_card_clients.zip"


def load(store: DataStore, member: str, *, sign: Literal[1, -1] = 1) -> Stored:
    """With `sign` 1 the benign tumours and the defaults are negated. The scripts have -1, the other class."""
    if member not in SETS:
        raise unknown("SVM data set", member, SETS)
    features, labels = SETS[member](store)
    A = sign * features * np.where(labels == 1, -1.0, 1.0)[:, None]
    return Stored(System(A, np.full(len(A), 1e-6), x0=np.full(A.shape[1], 10.0), classifies=True))


def _breast_cancer(_: DataStore) -> tuple[np.ndarray, np.ndarray]:
    from sklearn.datasets import load_breast_cancer

    return load_breast_cancer(return_X_y=True)  # pyright: ignore[reportReturnType]


def _credit(store: DataStore) -> tuple[np.ndarray, np.ndarray]:
    path = store.find("uci/default_of_credit_card_clients.csv", CREDIT_ARCHIVE)
    path = path or store.download(CREDIT_ARCHIVE, store.urls["credit"], CREDIT_SHA256)
    try:
        if path.suffix == ".csv":
            table = pd.read_csv(path).to_numpy(float)
        else:
            with zipfile.ZipFile(path) as archive, archive.open("default of credit card clients.xls") as sheet:
                table = pd.read_excel(sheet, header=1).to_numpy(float)
    except (ValueError, KeyError, zipfile.BadZipFile) as error:
        raise InputError(f"{path} is not the credit default data: {error}") from None
    if table.shape[1] != 25:
        raise InputError(f"{path} must have 25 columns (ID, 23 features, label), not {table.shape[1]}")
    return table[:, 1:-1], table[:, -1]


SETS = {"breast_cancer": _breast_cancer, "credit": _credit}
