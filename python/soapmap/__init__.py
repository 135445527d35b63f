"""Structure-property maps from ASE Atoms or files, as numpy arrays.

Every number comes from the `pipeline` command, which this package runs.
"""

from soapmap._api import featurize, fit, load, project, show
from soapmap._command import InputError, SoapmapError, SoapmapWarning
from soapmap._map import Map

__all__ = [
    "InputError",
    "Map",
    "SoapmapError",
    "SoapmapWarning",
    "featurize",
    "fit",
    "load",
    "project",
    "show",
]
