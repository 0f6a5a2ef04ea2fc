"""Assemble the commands, run one, and turn what goes wrong into one message."""

from __future__ import annotations

import gc
import os
import signal
import socket
import sys
import threading
import time
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from coreperiphery._version import __version__
from coreperiphery.cli import analyze, detect, generate, info, listing, track
from coreperiphery.cli.console import in_flags, keep_as_typed, tell
from coreperiphery.cli.guesses import refuse_guessed_command
from coreperiphery.cli.streams import PIPE_CLOSED, prepare_streams
from coreperiphery.errors import CorePeripheryWarning, InputError, MissingExtraError

_BAD_INPUT, _INTERRUPTED = 2, 130
_BY_SIGNAL = 128  # and its number, as a shell reports it
_OBJECTS_BEFORE_COLLECTING = 1_000_000  # imports make many that last, and Python's 700 is too eager
_SECONDS_TO_UNWIND = 1.0


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """The commands. ``detect`` and ``generate`` get the options of what ``arguments`` name."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    command, *rest = arguments or [""]
    app.callback()(_root)
    app.command("analyze")(analyze.command())
    app.command("track")(track.command())
    app.command("detect", epilog=detect.EPILOG)(detect.command(rest if command == "detect" else []))
    app.command("info")(info.command())
    app.command("methods")(listing.methods)
    app.command("generate", epilog=generate.EPILOG)(
        generate.command(rest if command == "generate" else [])
    )
    refuse_guessed_command(command, [each.name for each in app.registered_commands])
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"coreperiphery {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Does a network have a core, who is in it, and how sure can you be?

    Start with: coreperiphery analyze FILE -o FOLDER
    """


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    keep_as_typed(arguments)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CorePeripheryWarning)  # they are printed as notes
            app = build_app(arguments)
            try:
                app(list(arguments), prog_name="coreperiphery")
            finally:
                sys.stdout.flush()  # here, a failure still gets its message
    except SystemExit as stop:
        return int(stop.code or 0)
    except (InputError, MissingExtraError) as error:
        tell(f"Error: {in_flags(str(error))}")
        return _BAD_INPUT
    except MemoryError:
        tell("Error: out of memory. The graph is too large for this method on this machine.")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def main() -> None:
    """The entry point of the command."""
    _leave_soon_after_ctrl_c()
    prepare_streams()
    gc.set_threshold(_OBJECTS_BEFORE_COLLECTING)
    try:
        status = run(sys.argv[1:])
    except BrokenPipeError:  # of standard error
        os._exit(PIPE_CLOSED)
    gc.freeze()  # or the interpreter would search them all once more as it ends
    sys.exit(status)


def _leave_soon_after_ctrl_c() -> None:
    """Python handles Ctrl-C and SIGTERM only between native calls, and a library's can be long."""
    if threading.current_thread() is not threading.main_thread():
        return
    if signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:  # which would leave half a folder behind
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(_BY_SIGNAL + number))
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.fileno())

    def watch() -> None:
        with receiver, sender:
            while (number := receiver.recv(1)[0]) not in (signal.SIGINT, signal.SIGTERM):
                pass
            time.sleep(_SECONDS_TO_UNWIND)
            if sys.stderr.isatty():
                os.write(2, b"\x1b[?25h\n")  # a progress bar hides the cursor
            os._exit(_BY_SIGNAL + number)

    threading.Thread(target=watch, daemon=True).start()
