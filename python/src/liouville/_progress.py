"""The progress bar, in a terminal or a notebook."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

Progress = bool | Callable[[float], object] | None

# A shorter call shows no bar unless asked, and does not pay for importing one.
_QUIET_SECONDS = 0.5


def _is_watched() -> bool:
    ipython = sys.modules.get("IPython")
    is_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return is_notebook or (sys.stderr is not None and sys.stderr.isatty())


def _new_bar(fraction: float) -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets, tqdm warns and draws its bar as text, which serves as well.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm
    layout = "{percentage:3.0f}% {bar} {remaining} left"
    return tqdm(total=1.0, initial=fraction, leave=False, miniters=0, smoothing=0, bar_format=layout)


@contextmanager
def reporting(progress: Progress) -> Iterator[Callable[[float], object] | None]:
    """The function that is to hear the share of the work that is done."""
    if callable(progress):
        yield progress
        return
    if not (_is_watched() if progress is None else progress):
        yield None
        return
    due = time.monotonic() + (0 if progress else _QUIET_SECONDS)
    bar = None

    def update(fraction: float) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(fraction - bar.n)
        elif time.monotonic() >= due:
            bar = _new_bar(fraction)

    try:
        yield update
    finally:
        if bar is not None:
            bar.close()
