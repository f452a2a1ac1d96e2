"""Shared test set-up: the chapters' collector, and the names that docstring examples use."""

import pandas as pd
import pytest

import demolab


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace.update(pd=pd, demolab=demolab)
