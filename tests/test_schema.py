"""An independent validator agrees with the loader about the project's configs."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

ROOT = Path(__file__).resolve().parent.parent
SCHEMA = json.loads((ROOT / "docs/config.schema.json").read_text(encoding="utf-8"))
CONFIGS = sorted([*ROOT.glob("configs/*/*.yaml"), *ROOT.glob("examples/carbon/*.yaml")])


class Loader(yaml.SafeLoader):
    """Editors read YAML 1.2, in which 1e-3 is a number."""


Loader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"\d+e-?\d+$"), "0123456789")


@pytest.mark.parametrize("path", CONFIGS, ids=lambda path: path.name)
def test_our_configs_are_valid(path):
    jsonschema.validate(yaml.load(path.read_text(encoding="utf-8"), Loader), SCHEMA)


@pytest.mark.parametrize(
    "config",
    [
        {"soap": {"cutof": 4}},
        {"soap": {"cutoff": 0}},
        {"soap": {"n_max": 2.5}},
        {"soap": {"centers": ["Xx"]}},
        {"model": {"method": "tsne"}},
        {"targets": [{"name": "energy", "transform": "sqrt"}]},
    ],
    ids=str,
)
def test_mistakes_are_marked(config):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"input": {"files": ["a.xyz"]}, **config}, SCHEMA)
