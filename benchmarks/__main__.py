"""Run every benchmark, or those named: `python -m benchmarks behavior_speed`."""

import importlib
import pkgutil
import sys

import benchmarks


def main(wanted: list[str]) -> None:
    found = [one.name for one in pkgutil.iter_modules(benchmarks.__path__)]
    # Only those asked for are imported, since one peer takes over a minute to load.
    asked = [name for name in found if name != "__main__" and (not wanted or name in wanted)]
    modules = {name: importlib.import_module(f"benchmarks.{name}") for name in asked}
    runnable = {name: module.run for name, module in modules.items() if hasattr(module, "run")}
    if unknown := set(wanted) - set(runnable):
        sys.exit(f"No benchmark is called {min(unknown)}. docs/benchmarks.md lists them.")
    for name in wanted or runnable:
        print(f"\n== {name} ==", flush=True)
        runnable[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
