"""Calls a function and prints its result as JSON: call.py MODULE FUNCTION JSON_ARGUMENTS."""

import importlib
import json
import sys

if __name__ == "__main__":
    function = getattr(importlib.import_module(sys.argv[1]), sys.argv[2])
    print(json.dumps(function(*json.loads(sys.argv[3]))))
