"""The files that the pages are made of."""

from __future__ import annotations

from importlib import resources
from pathlib import PurePath
from typing import Any

import jinja2

from coreperiphery._version import __version__
from coreperiphery.analysis.words import percent
from coreperiphery.graph.internal import origin_of
from coreperiphery.graph.model import Graph
from coreperiphery.result import format_value


def asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def fill(template: str, **values: Any) -> str:
    """A page in which all the user's text is escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"figure": format_value, "percent": percent}
    return environment.get_template(template).render(version=__version__, **values)


def title_of(graph: Graph, otherwise: str) -> str:
    origin = origin_of(graph)
    if origin.path not in (None, "-"):
        return PurePath(str(origin.path)).name
    return str(origin.options.get("example", otherwise))
