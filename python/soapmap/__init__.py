"""Structure-property maps from ASE Atoms or files, as numpy arrays.

Every number comes from the `pipeline` command, which this package runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from soapmap._api import compare, featurize, fit, load, project, show
from soapmap._command import InputError, SoapmapError, SoapmapWarning
from soapmap._command import needs as _needs
from soapmap._comparison import Comparison
from soapmap._curate import read, select
from soapmap._map import Map

# The estimators are not listed, so that `import *` needs no scikit-learn.
__all__ = [
    "Comparison",
    "InputError",
    "Map",
    "SoapmapError",
    "SoapmapWarning",
    "compare",
    "featurize",
    "fit",
    "load",
    "project",
    "read",
    "select",
    "show",
]

if TYPE_CHECKING:
    from soapmap._kernel_pcovr import KernelPCovR as KernelPCovR
    from soapmap._soap import SOAP as SOAP
else:

    def __getattr__(name: str) -> type:
        """Import an estimator on first use, as scikit-learn is optional and slow to load."""
        module = {"KernelPCovR": "_kernel_pcovr", "SOAP": "_soap"}.get(name)
        if module is None:
            raise AttributeError(f"module 'soapmap' has no attribute {name!r}")
        with _needs("scikit-learn", f"1.6 or later for {name}"):
            return getattr(import_module(f"soapmap.{module}"), name)
