"""Turn an order that the planner proposes into a schedule, and find the rules that it breaks."""

from collections.abc import Iterator

from appraisal.expansion.plants import Proposal
from appraisal.expansion.system import Schedule, System


def proposed_schedule(system: System, proposal: Proposal) -> Schedule:
    """A plant without a year comes as late as demand and its place in the order allow, or not at all if not needed."""
    first, never = system.plan.first_year, system.never
    order = [system.places[step.candidate] for step in proposal.order]
    dated = {place: step.year - first for place, step in zip(order, proposal.order, strict=True) if step.year}
    years, previous = [dated.get(place, never) for place in range(len(system.sizes))], 0
    for position, place in enumerate(order):
        if place not in dated:
            soonest = system.first_stage_from(max(previous, system.ready[place]))
            short = [year for year in system.short_years(tuple(years)) if year >= soonest]
            due = short[:1] + [dated[later] for later in order[position:] if later in dated]
            if due:
                years[place] = max([soonest, *(stage for stage in system.stages if stage <= min(due))])
        if years[place] < never:
            previous = years[place]
    return tuple(years)


def broken_rules(system: System, schedule: Schedule) -> Iterator[str]:
    names, first = [candidate.title for candidate in system.plan.candidates], system.plan.first_year
    for name, year, ready in zip(names, schedule, system.ready, strict=True):
        if year < min(ready, system.never):
            yield f"{name} cannot be in service before {first + ready}."
        elif year < system.never and year not in system.stages:
            yield f"{name} enters service in {first + year}, which is not a stage."
    for one, relation, other in system.broken_links(schedule):
        if relation == "requires":
            yield f"{names[one]} needs {names[other]} in service by the same year."
        else:
            yield f"{names[one]} and {names[other]} cannot both be built."
