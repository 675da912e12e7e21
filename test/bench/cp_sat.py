"""The yardstick for `npm run bench schedule`: CP-SAT on one thread. Takes seconds, and a problem as JSON on stdin."""

import json
import sys

from ortools.sat.python import cp_model

problem = json.load(sys.stdin)
activities, lags = problem["activities"], problem["lags"]
horizon = sum(
    max([one["duration"]] + [lag["min"] for lag in lags if lag["from"] == at]) for at, one in enumerate(activities)
)
model = cp_model.CpModel()
starts = [model.new_int_var(0, one.get("fixedStart", horizon), "") for one in activities]
runs = [model.new_fixed_size_interval_var(start, one["duration"], "") for start, one in zip(starts, activities)]
for lag in lags:
    model.add(starts[lag["to"]] - starts[lag["from"]] >= lag["min"])
for resource, capacity in enumerate(problem["capacities"]):
    model.add_cumulative(runs, [one["demands"][resource] for one in activities], capacity)
makespan = model.new_int_var(0, horizon, "")
model.add_max_equality(makespan, [start + one["duration"] for start, one in zip(starts, activities)])
model.minimize(makespan)

solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(sys.argv[1])
solver.parameters.num_workers = 1
status = solver.solve(model)
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    answer = {
        "status": "feasible",
        "starts": [solver.value(start) for start in starts],
        "makespan": solver.value(makespan),
        "lowerBound": round(solver.best_objective_bound),
    }
else:
    answer = {"status": "infeasible" if status == cp_model.INFEASIBLE else "unknown"}
print(json.dumps(answer))
