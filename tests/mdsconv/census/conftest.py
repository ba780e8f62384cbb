import pytest
from census_cases import load_kernels


@pytest.fixture(autouse=True)
def loaded_kernels():
    load_kernels()
