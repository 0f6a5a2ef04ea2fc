"""Run a method by its name."""

from __future__ import annotations

import inspect
from typing import Any

from coreperiphery.errors import InputError, check_choice
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.table import find_method
from coreperiphery.result import CallableName, Result


def detect(graph: GraphLike, method: str, **options: Any) -> Result:
    """Run the method of the given name: ``detect(graph, "lip")`` is ``lip(graph)``.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    method
        The name of a method, as ``coreperiphery methods`` lists them.
    **options
        The method's own options.
    """
    function = find_method(method).function()
    accepted = list(inspect.signature(function).parameters)[1:]
    for name, value in options.items():
        check_choice(f"option of {method}", name, accepted)
        if isinstance(value, CallableName):
            raise InputError(
                f"{name} was the function {value.name}, of which a stored result keeps only the "
                f"name. Run {method} again with {name}= set to the function itself."
            )
    return function(graph, **options)
