"""Run every benchmark, or those named: `python -m benchmarks behavior_speed`."""

import importlib
import pkgutil
import sys

import benchmarks


def main(wanted: list[str]) -> None:
    names = [found.name for found in pkgutil.iter_modules(benchmarks.__path__)]
    modules = {
        name: importlib.import_module(f"benchmarks.{name}") for name in names if name != "__main__"
    }
    runnable = {name: module.run for name, module in modules.items() if hasattr(module, "run")}
    if unknown := set(wanted) - set(runnable):
        sys.exit(f"No benchmark is called {min(unknown)}. There are: {', '.join(runnable)}.")
    for name in wanted or runnable:
        print(f"\n== {name} ==", flush=True)
        runnable[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
