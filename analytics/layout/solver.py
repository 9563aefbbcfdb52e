"""HiGHS with a warm start, which PuLP's own wrapper ignores."""

from typing import Any

import highspy
import pulp


class _WarmHighs(pulp.HiGHS):  # type: ignore[misc]
    def callSolver(self, lp: Any) -> None:  # noqa: N802
        # HiGHS takes the integers and works out the continuous values that go with them.
        solution = highspy.HighsSolution()
        solution.col_value = [variable.varValue or 0.0 for variable in lp.variables()]
        lp.solverModel.setSolution(solution)
        lp.solverModel.run()


def solve(problem: Any, seconds: float) -> bool:
    """Start from the variables' values. Whether they hold a feasible solution afterwards."""
    problem.solve(
        _WarmHighs(
            msg=False,
            timeLimit=seconds,
            gapAbs=0.2,
            # These pay off in long searches. Here each of many small programs would pay for them.
            mip_allow_restart=False,
            mip_pscost_minreliable=0,
            mip_detect_symmetry=False,
            mip_heuristic_run_rins=False,
            mip_heuristic_run_rens=False,
            mip_heuristic_run_root_reduced_cost=False,
            mip_heuristic_run_feasibility_jump=False,
        )
    )
    # PuLP's status says "Optimal" after a time-out too.
    found = problem.solverModel.getInfo().primal_solution_status
    return bool(found == highspy.SolutionStatus.kSolutionStatusFeasible)
