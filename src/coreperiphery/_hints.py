"""What to say to a guess at a name. Nothing here runs until a lookup or a call has failed."""

from __future__ import annotations

import functools
import inspect
import re
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar, cast

from coreperiphery.errors import suggestion

Function = TypeVar("Function", bound=Callable[..., Any])

# By the guesses: what to write instead, with {0} for the object.
_INSTEAD = {
    "plot draw show visualize": "cp.plot.overview({0})",
    "summary describe": "print({0})",
    "to_csv to_excel to_parquet write export": 'cp.write({0}, "nodes.csv")',
    "save": 'cp.save({0}, "folder")',
    "to_frame to_pandas to_dataframe df table": "{0}.nodes",
    "core_nodes members": '{0}.nodes.query("core").index',
    "periphery": '{0}.nodes.query("not core").index',
    "score scores": '{0}.nodes["coreness"]',
}
_INSTEAD_BY_KIND = {
    "result": {
        "p_value pvalue significance significant": "cp.significance(result).p_value",
        "report to_html verdict": 'cp.save(cp.analyze(result.graph), "folder") for the report',
    },
    "analysis": {
        "p_value pvalue significance significant": (
            'analysis.stats["p_value_erdos_renyi"] or analysis.stats["p_value_degrees"]'
        ),
        "report to_html": 'cp.save(analysis, "folder"), which writes report.html',
    },
    "timeline": {
        "plot draw show visualize": "cp.plot.timeline(timeline)",
        "p_value pvalue significance significant": 'timeline.stats["p_value_fixed"]',
        "report to_html": 'cp.save(timeline, "folder"), which writes report.html',
    },
}
_NAMESPACES = ("spark", "cpnet")


def for_attribute(found: Any, name: str, **places: Collection[str]) -> str:
    """The message for a missing attribute. ``places`` are attributes, each with its keys."""
    kind = type(found).__name__
    message, word = f"{kind!r} object has no attribute {name!r}.", kind.lower()
    for place, keys in places.items():
        if name in keys:
            return f'{message} Use {word}.{place}["{name}"].'
    for guesses, instead in [*_INSTEAD_BY_KIND.get(word, {}).items(), *_INSTEAD.items()]:
        if name in guesses.split():
            return f"{message} Use {instead.format(word)}."
    return f"{message} It has: {', '.join(each for each in dir(found) if each[0] != '_')}."


def for_package(name: str, names: Iterable[str]) -> str:
    """The message for a name that the package lacks."""
    hint = f" Write import coreperiphery.{name} first." if name in _NAMESPACES else ""
    return f"module 'coreperiphery' has no attribute {name!r}.{hint or suggestion(name, names)}"


def for_option(function: str, option: str, options: Iterable[str]) -> str:
    """Python's message for an unknown option, with the one that was probably meant."""
    message = f"{function}() got an unexpected keyword argument {option!r}."
    return message + suggestion(option, options)


def suggests_options(function: Function) -> Function:
    """Have a public function answer ``seed=`` with ``rng``, and a misspelt option likewise."""
    refusal = re.compile(rf"{function.__name__}\(\) got an unexpected keyword argument '(\w+)'")

    @functools.wraps(function)
    def suggesting(*arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except TypeError as error:
            if not (unknown := refusal.match(str(error))):
                raise
            known = inspect.signature(function).parameters
            raise TypeError(for_option(function.__name__, unknown[1], known)) from None

    return cast(Function, suggesting)
