"""The ring model written plainly, with its chance left to a `luck` that can be sampled or enumerated."""

import random
from collections import defaultdict


def outbreak(graph, model, first_cases, luck):
    """The numbers of cases, of protected people and of doses, and the first step with nobody infectious."""
    infected_at, protected, works_from, dosed = dict.fromkeys(first_cases, 0), set(), {}, set()
    stock = model.doses(len(graph))

    def susceptible(node):
        return node not in infected_at and node not in protected

    def let_doses_work(t):
        protected.update(node for node, when in works_from.items() if when <= t and susceptible(node))

    def give(node, t, delay):
        dosed.add(node)
        if luck.happens(model.efficacy):
            works_from[node] = t + delay
        let_doses_work(t)

    def offer(node, t, omega):
        if susceptible(node) and node not in dosed and len(dosed) < stock and luck.happens(omega):
            give(node, t, model.delay)

    for node in model.vaccinated:
        give(node, 0, 0)
    t = 0
    while infectious := [node for node, when in infected_at.items() if t < when + model.recovery_time]:
        t += 1
        let_doses_work(t)
        omega = model.omega if len(infected_at) >= model.start * len(graph) else 0
        for case in luck.shuffled(infectious):
            for contact in luck.shuffled(filter(susceptible, graph[case])):
                offer(contact, t, omega)
                weight = graph[case][contact]["weight"] if model.weighted else 1
                if susceptible(contact) and luck.happens(1 - (1 - model.beta) ** weight):
                    infected_at[contact] = t
            if model.depth == 2 and t == infected_at[case] + 1:
                ring = {far for near in graph[case] for far in graph[near]} - {case, *graph[case]}
                for node in luck.shuffled(filter(susceptible, sorted(ring))):
                    offer(node, t, omega)
    let_doses_work(t + model.delay)
    return len(infected_at), len(protected), len(dosed), t


class Dice(random.Random):
    def happens(self, chance):
        return self.random() < chance

    def shuffled(self, items):
        items = list(items)
        return self.sample(items, len(items))


class _Branch:
    """Follows given choices and then the first of each, and notes the branches that it passes by."""

    def __init__(self, choices, others):
        self.given, self.made, self.others, self.chance = choices, [], others, 1.0

    def _pick(self, chances):
        if len(self.made) < len(self.given):
            choice = self.given[len(self.made)]
        else:
            choice, *rest = (option for option, chance in enumerate(chances) if chance > 0)
            self.others += [[*self.made, option] for option in rest]
        self.made.append(choice)
        self.chance *= chances[choice]
        return choice

    def happens(self, chance):
        return self._pick([1 - chance, chance]) == 1

    def shuffled(self, items):
        items = list(items)
        return [items.pop(self._pick([1 / left] * left)) for left in range(len(items), 0, -1)]


def exact_chances(graph, model, first_cases):
    """The chance of each result of `outbreak`, over every way that it can go."""
    chances, waiting = defaultdict(float), [[]]
    while waiting:
        branch = _Branch(waiting.pop(), waiting)
        result = outbreak(graph, model, first_cases, branch)
        chances[result] += branch.chance
    return chances
