"""The genetic algorithm that both stages of Deng et al. use, on orders of customers."""

from collections.abc import Callable, Iterator

import numpy as np

from engine.kernel import Float64Array, Int64Array

_PER_CUSTOMER = 20
_MATING, _MUTATING = 0.9, 0.05


def evolve(
    first: Int64Array, costs_of: Callable[[Int64Array], Float64Array], dice: np.random.Generator
) -> Iterator[tuple[Int64Array, float]]:
    """The best order of each generation, and its cost, without end. The first has `first` among random orders."""
    size = len(first)
    population = dice.permuted(np.tile(np.arange(size), (_PER_CUSTOMER * size, 1)), axis=1)
    population[0] = np.arange(size)
    while True:
        costs = costs_of(first[population])
        elite = population[costs.argmin()].copy()
        yield first[elite], float(costs.min())
        population = population[dice.choice(len(population), len(population), p=_wheel(costs))]
        _mutate(population, dice)
        _mate(population, dice)
        population[0] = elite


def _wheel(costs: Float64Array) -> Float64Array | None:
    """An order's share of the roulette wheel is what it saves against the worst that keeps the rules."""
    shares = np.maximum(costs[np.isfinite(costs)].max(initial=0.0) - costs, 0.0)
    return shares / shares.sum() if shares.any() else None


def _mutate(population: Int64Array, dice: np.random.Generator) -> None:
    """One gene trades places with another."""
    rows = np.flatnonzero(dice.random(len(population)) < _MUTATING)
    one, other = dice.integers(population.shape[1], size=(2, len(rows)))
    population[rows, one], population[rows, other] = population[rows, other], population[rows, one]


def _mate(population: Int64Array, dice: np.random.Generator) -> None:
    mothers = 2 * np.flatnonzero(dice.random(len(population) // 2) < _MATING)
    cuts = np.sort(dice.integers(population.shape[1] + 1, size=(len(mothers), 2)), axis=1)
    parents, partners = np.concatenate([mothers, mothers + 1]), np.concatenate([mothers + 1, mothers])
    population[parents] = crossover(population[parents], population[partners], np.concatenate([cuts, cuts]))


def crossover(parents: Int64Array, partners: Int64Array, cuts: Int64Array) -> Int64Array:
    """Partially mapped: each child gets its partner's genes between its two cuts, by swapping them into place."""
    children, position = parents.copy(), parents.argsort(axis=1)
    for column in range(parents.shape[1]):
        rows = np.flatnonzero((cuts[:, 0] <= column) & (column < cuts[:, 1]))
        wanted, ousted = partners[rows, column], children[rows, column]
        source = position[rows, wanted]
        children[rows, source], children[rows, column] = ousted, wanted
        position[rows, ousted], position[rows, wanted] = source, column
    return children
