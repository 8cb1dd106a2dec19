import type { Random } from '../../numeric/random'
import { elitesFault, fraction, MAX_POPULATION, onlyWhen, populationSize, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { rankFitness, ranking, valueFitness } from '../parts/ranking'
import { drawDistinct, Roulette } from '../parts/sampling'

/** One gene of `bits` bits for each coordinate. Read in order, highest bit first, they form the bit string. */
export type Chromosome = Uint32Array

export interface Coding {
  bits: number
  coding: 'gray' | 'binary'
}

export const binaryGeneticAlgorithm = defineOptimizer({
  name: 'ga-binary',
  title: 'GA, binary',
  summary: 'Codes each point as a bit string, and breeds by roulette, crossover and bit flips',
  settings: {
    N: populationSize(2, 50),
    coding: {
      kind: 'choice',
      label: 'Coding',
      help: 'In Gray code, neighbouring values differ by one bit',
      choices: ['gray', 'binary'],
      default: 'gray',
    },
    bits: wholeNumber('Bits', 'For each coordinate; they set the resolution', 1, 30, 16),
    fitness: {
      kind: 'choice',
      label: 'Fitness',
      help: "The roulette's weights come from the cost's rank or its value",
      choices: ['rank', 'value'],
      default: 'rank',
    },
    crossover: {
      kind: 'choice',
      label: 'Crossover',
      help: 'At how many places two bit strings are cut and swapped',
      choices: ['one-point', 'two-point', 'n-point'],
      default: 'two-point',
    },
    cuts: onlyWhen('crossover', ['n-point'], wholeNumber('Cuts n', 'At most one between any two bits', 1, 64, 4)),
    crossoverRate: fraction('Crossover rate', 'The chance that two parents cross over', 0.9),
    mutationRate: {
      kind: 'number',
      label: 'Mutation rate',
      help: 'The chance that a bit flips',
      min: 0,
      max: 1,
      absent: '1 / length',
    },
    elites: wholeNumber('Elites', 'The best members, which pass on unchanged', 0, MAX_POPULATION, 1),
  },
  fault: elitesFault,
  generationSize: ({ N }) => N,

  *search(context, settings): Search {
    const { dimension, random, preliminaryCount } = context
    const { N, bits, elites, crossoverRate, mutationRate = 1 / (bits * dimension) } = settings
    const cutCount = { 'one-point': 1, 'two-point': 2, 'n-point': settings.cuts }[settings.crossover]
    const cuts = new Int32Array(Math.min(cutCount, bits * dimension - 1))

    const first = context.initialPopulation(Math.max(N, preliminaryCount))
    // Coding moves a preliminary solution, so it is also tried as it was given.
    yield first.slice(0, preliminaryCount)
    let chromosomes = first.map((point) => encode(point, settings))
    let points = chromosomes.map((chromosome) => decode(chromosome, settings))
    let costs = yield points

    for (;;) {
      context.endGeneration(points, costs)
      const wheel = new Roulette(settings.fitness === 'rank' ? rankFitness(costs) : costs.map(valueFitness))
      const children: Chromosome[] = []
      while (children.length < N - elites) {
        const pair = [chromosomes[wheel.draw(random)].slice(), chromosomes[wheel.draw(random)].slice()]
        if (random.uniform() < crossoverRate) crossOver(pair[0], pair[1], drawDistinct(random, bits * dimension, 0, cuts), bits)
        for (const child of pair) if (children.length < N - elites) children.push(flipBits(child, bits, mutationRate, random))
      }
      const childPoints = children.map((child) => decode(child, settings))
      const childCosts = yield childPoints
      const kept = ranking(costs).slice(0, elites)
      chromosomes = kept.map((n) => chromosomes[n]).concat(children)
      points = kept.map((n) => points[n]).concat(childPoints)
      costs = kept.map((n) => costs[n]).concat(childCosts)
    }
  },
})

export function encode(point: Point, { bits, coding }: Coding): Chromosome {
  return Uint32Array.from(point, (coordinate) => {
    const level = Math.round(Math.min(1, Math.max(0, coordinate)) * (2 ** bits - 1))
    return coding === 'gray' ? level ^ (level >>> 1) : level
  })
}

export function decode(chromosome: Chromosome, { bits, coding }: Coding): Point {
  const point = new Float64Array(chromosome.length)
  for (let i = 0; i < point.length; i++) {
    let level = chromosome[i]
    if (coding === 'gray') for (let shift = 1; shift < bits; shift *= 2) level ^= level >>> shift
    point[i] = level / (2 ** bits - 1)
  }
  return point
}

/** At each cut, counted in bits from the start, the two strings swap everything that follows. */
export function crossOver(first: Chromosome, second: Chromosome, cuts: Iterable<number>, bits: number): void {
  for (const cut of cuts) {
    let mask = (1 << (bits - (cut % bits))) - 1
    for (let i = Math.floor(cut / bits); i < first.length; i++, mask = ~0) {
      const differing = (first[i] ^ second[i]) & mask
      first[i] ^= differing
      second[i] ^= differing
    }
  }
}

export function flipBits(chromosome: Chromosome, bits: number, rate: number, random: Random): Chromosome {
  for (let i = 0; i < chromosome.length; i++) {
    for (let bit = 0; bit < bits; bit++) if (random.uniform() < rate) chromosome[i] ^= 1 << bit
  }
  return chromosome
}
