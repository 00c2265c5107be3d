"""PyJobShop, with CP-SAT, on tasks with modes, lags, setups and downtime.

Reads the problem as JSON on standard input, and prints the result as JSON. The time is the
solver's own, without starting Python or building the model.
"""

import itertools
import json
import math
import sys
from typing import Any

from pyjobshop import Consumable, Machine, Model, Renewable, SolveStatus, Task

Json = dict[str, Any]
Resource = Machine | Renewable | Consumable


def add_resource(model: Model, resource: Json) -> Resource:
    breaks = [(start, end) for start, end in resource["downtime"]]
    if resource["kind"] == "consumable":
        return model.add_consumable(resource["capacity"])
    if resource["capacity"] == 1:
        return model.add_machine(breaks)
    return model.add_renewable(resource["capacity"], breaks)


def add_task(model: Model, task: Json, resources: list[Resource]) -> Task:
    job = (
        None
        if task["due"] is None
        else model.add_job(task["weight"], due_date=task["due"])
    )
    added = model.add_task(
        job, earliest_start=task["release"], allow_breaks=task["pauses"]
    )
    for mode in task["modes"]:
        held = [resources[index] for index, _ in mode["holds"]]
        demands = [
            0 if isinstance(resource, Machine) else amount
            for resource, (_, amount) in zip(held, mode["holds"], strict=True)
        ]
        model.add_mode(added, held, mode["duration"], demands)
    return added


def add_setups(
    model: Model, problem: Json, resources: list[Resource], tasks: list[Task]
) -> None:
    for index, machine in enumerate(resources):
        if not isinstance(machine, Machine):
            continue
        members = [
            (task, facts["family"])
            for task, facts in zip(tasks, problem["tasks"], strict=True)
            if facts["family"] is not None
            and any(
                held == index for mode in facts["modes"] for held, _ in mode["holds"]
            )
        ]
        for (first, old), (second, new) in itertools.permutations(members, 2):
            if time := problem["setups"][old][new]:
                model.add_setup_time(machine, first, second, time)


def build(problem: Json) -> Model:
    model = Model()
    resources = [add_resource(model, resource) for resource in problem["resources"]]
    tasks = [add_task(model, task, resources) for task in problem["tasks"]]
    links = {
        ("start", "start"): model.add_start_before_start,
        ("start", "end"): model.add_start_before_end,
        ("end", "start"): model.add_end_before_start,
        ("end", "end"): model.add_end_before_end,
    }
    for earlier, source, later, target, least in problem["links"]:
        links[source, target](tasks[earlier], tasks[later], least)
    add_setups(model, problem, resources, tasks)
    is_late = problem["objective"] == "tardiness"
    model.set_objective(
        weight_makespan=int(not is_late), weight_total_tardiness=int(is_late)
    )
    return model


def main() -> None:
    problem = json.load(sys.stdin)
    result = build(problem).solve(
        time_limit=problem["seconds"], display=False, num_workers=problem["workers"]
    )
    found = math.isfinite(result.objective)
    answer = {
        "proved": result.status in (SolveStatus.OPTIMAL, SolveStatus.INFEASIBLE),
        "objective": round(result.objective) if found else None,
        "bound": round(result.lower_bound) if found else None,
        "seconds": result.runtime,
    }
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    main()
