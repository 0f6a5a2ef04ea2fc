"""The flags that commands share, and flags made from a library function's signature."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Any

import typer

from coreperiphery.errors import InputError

AsJson = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]
Master = Annotated[
    str | None, typer.Option(metavar="URL", help="The Spark master; by default a local one.")
]
Quiet = Annotated[
    bool, typer.Option("--quiet", "-q", help="Print no notes and no progress; warnings stay.")
]
SeedFlag = Annotated[int, typer.Option("--seed", help="The seed of all random choices.")]
Threads = Annotated[int | None, typer.Option(help="Use at most this many threads.")]
File = Annotated[
    str | None, typer.Argument(metavar="FILE", help="The network, or - for standard input.")
]

_SWITCHES = {
    "directed": "--directed/--undirected",
    "largest_component": "--largest-component",
    "unweighted": "--unweighted",
}
_flags_made: set[str] = {
    "draws",
    "starts",
    "methods",
    "threads",
    "weighted",
    "correlation",
    "fraction",
}


def option(name: str, kind: Any, help: str, **details: Any) -> inspect.Parameter:
    """A flag whose value is None unless the user gives it."""
    _flags_made.add(name)
    flag = "--" + name.replace("_", "-")
    if kind is bool:
        flag = _SWITCHES.get(name, f"{flag}/--no-{flag[2:]}")
    annotation = Annotated[kind | None, typer.Option(flag, help=help, **details)]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def flag_for(name: str, value: str | None) -> str | None:
    """How the library's ``name=value`` is typed in the command, if it can be."""
    if (name, value) == ("ordered", "False"):
        return "--unordered"
    if name not in _flags_made:
        return None
    flag = "--" + name.replace("_", "-")
    if name == "weight" and value == "False":
        return "--unweighted"
    if value in ("True", "False"):
        return _SWITCHES.get(name, f"{flag}/--no-{flag[2:]}").split("/")[-(value == "False")]
    return flag if value is None else flag + " " + value.strip("\"'")


def with_options(
    function: Callable[..., None], extra: Iterable[inspect.Parameter]
) -> Callable[..., None]:
    """``function`` as a command in which the flags ``extra`` take the place of ``**options``."""
    parameters = inspect.signature(function, eval_str=True).parameters.values()
    own = [parameter for parameter in parameters if parameter.kind is not parameter.VAR_KEYWORD]

    def command(**arguments: Any) -> None:
        function(**arguments)

    signature = inspect.Signature([*own, *extra])
    command.__signature__ = signature  # type: ignore[attr-defined]
    command.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
    command.__doc__ = function.__doc__
    return command


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """The flags that the user set."""
    return {name: value for name, value in options.items() if value not in (None, [])}


def named_in(arguments: Sequence[str], find: Callable[[str], Any], names: Iterable[str]) -> Any:
    """What ``find`` gives for the method or model that a command line names, if it names one."""
    if arguments and not arguments[0].startswith("-"):
        return find(arguments[0])
    known = set(names)
    return next((find(word) for word in arguments if word.replace("-", "_") in known), None)


def options_from(function: Callable[..., Any], skip: Iterable[str]) -> list[inspect.Parameter]:
    """A flag for each option of a library function, described by its docstring."""
    doc = inspect.getdoc(function) or ""
    flags = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name in skip or (typed := _type_of(parameter)) is None:
            continue
        kind, details = typed
        default = parameter.default
        if default is not None:
            listed = isinstance(default, tuple)
            details["show_default"] = ",".join(map(str, default)) if listed else str(default)
        flags.append(option(name, kind, _help_of(name, doc), **details))
    return flags


def _type_of(parameter: inspect.Parameter) -> tuple[Any, dict[str, Any]] | None:
    """The flag's type, read from the annotation's text. None if it cannot be typed as a flag."""
    text, default = str(parameter.annotation), parameter.default
    members = {member.strip() for member in text.split("|")}
    if "Sequence[str]" in members:
        return str, {"metavar": "NAME,NAME", "callback": _splitter(parameter.name, str)}
    for kind in (int, float):
        if f"Sequence[{kind.__name__}]" in members:
            return str, {"metavar": "NUMBER,...", "callback": _splitter(parameter.name, kind)}
    if isinstance(default, str) or members & {"str", "NodeValues"} or "Literal[" in text:
        return str, {}
    for scalar in (bool, float, int):
        if scalar.__name__ in members:
            return scalar, {}
    return None


def _splitter(name: str, kind: Callable[[str], Any]) -> Callable[[str | None], Any]:
    def split(value: str | None) -> Any:
        try:
            return value if value is None else [kind(part.strip()) for part in value.split(",")]
        except ValueError:
            raise InputError(f"{name}= takes numbers with commas between, not {value!r}.") from None

    return split


def _help_of(name: str, doc: str) -> str:
    match = re.search(rf"^{name}\n((?:    .*\n?)+)", doc, flags=re.MULTILINE)
    return " ".join(match[1].split()).replace("``", "").replace(":func:", "") if match else ""
