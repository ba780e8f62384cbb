"""The compiled form of each kernel. It takes the kernel's arguments as one tuple."""

from collections.abc import Callable
from typing import Any

from mdsconv.base.compiling import Kernel, kernel
from mdsconv.distance.kernels.descend import descend
from mdsconv.distance.kernels.flat_arrays import flattened
from mdsconv.distance.kernels.grow import grow
from mdsconv.distance.kernels.join import join
from mdsconv.distance.kernels.packed import packed_search


@kernel(_nrt=False, error_model="numpy")
def _grow(arguments: Any) -> int:
    return grow(*flattened(arguments))


@kernel(_nrt=False, error_model="numpy")
def _join(arguments: Any) -> int:
    return join(*flattened(arguments))


@kernel(_nrt=False, error_model="numpy")
def _packed_search(arguments: Any) -> int:
    return packed_search(*flattened(arguments))


@kernel(_nrt=False, error_model="numpy")
def _descend(arguments: Any) -> int:
    return descend(*flattened(arguments))


COMPILED: dict[Callable[..., int], Kernel] = {
    descend: _descend,
    grow: _grow,
    join: _join,
    packed_search: _packed_search,
}
