// The CEC2015 expensive suite, by Chen, Liu, Zhang, Liang, Suganthan and Qu. Where their report and their code differ,
// this follows the code.
import type { FunctionDefinition } from '../definition'
import { BLOCKS, type Block } from './blocks'

export const CEC_DIMENSIONS: readonly number[] = [10, 30]
export const CEC_PROTOCOL = { evaluationsPerDimension: 50, runs: 20, zeroBelow: 1e-8, tolerance: 1e-3 } as const

export interface Component {
  block: Block
  sigma: number
  lambda: number
  rotated: boolean
}

export type CecProblem =
  | { kind: 'single'; block: Block; rotated: boolean; tests: string }
  | { kind: 'hybrid'; blocks: Block[]; shares: number[] }
  | { kind: 'composition'; components: Component[] }

const single = (block: Block, tests: string, rotated = true): CecProblem => ({ kind: 'single', block, rotated, tests })
const hybrid = (blocks: Block[], shares: number[]): CecProblem => ({ kind: 'hybrid', blocks, shares })
const part = (block: Block, sigma: number, lambda: number, rotated = true): Component => ({ block, sigma, lambda, rotated })
const composition = (...components: Component[]): CecProblem => ({ kind: 'composition', components })

const { cigar, discus, elliptic, weierstrass, schwefel, katsuura, happyCat, hgBat } = BLOCKS
const { rosenbrock, griewankRosenbrock, schaffer, griewank, rastrigin, ackley } = BLOCKS

/** Entry k - 1 is F_k. */
export const CEC_PROBLEMS: readonly CecProblem[] = [
  single(cigar, 'Unimodal: a smooth, narrow ridge across the axes'),
  single(discus, 'Unimodal: one very sensitive direction across the axes'),
  single(weierstrass, 'Multimodal: rough at every scale'),
  single(schwefel, 'Multimodal: the second-best minimum is far from the best', false),
  single(katsuura, 'Multimodal: continuous, but nowhere differentiable'),
  single(happyCat, 'Multimodal: a sharp groove that bends round a sphere'),
  single(hgBat, 'Multimodal: two sharp, curved grooves'),
  single(griewankRosenbrock, 'Multimodal: a curved valley with ripples'),
  single(schaffer, 'Multimodal: rings of minima on a plateau'),
  hybrid([schwefel, rastrigin, elliptic], [0.3, 0.3, 0.4]),
  hybrid([griewank, weierstrass, rosenbrock, schaffer], [0.2, 0.2, 0.3, 0.3]),
  hybrid([katsuura, happyCat, griewankRosenbrock, schwefel, ackley], [0.1, 0.2, 0.2, 0.2, 0.3]),
  composition(
    part(rosenbrock, 10, 1),
    part(elliptic, 20, 1e-6),
    part(cigar, 30, 1e-26),
    part(discus, 40, 1e-6),
    part(elliptic, 50, 1e-6, false),
  ),
  composition(part(schwefel, 10, 0.25), part(rastrigin, 30, 1), part(elliptic, 50, 1e-7)),
  composition(
    part(hgBat, 10, 10),
    part(rastrigin, 10, 10),
    part(schwefel, 10, 2.5),
    part(weierstrass, 20, 25),
    part(elliptic, 20, 1e-6),
  ),
]

/** How many shifts and matrices F_k has. */
export function componentCount(k: number): number {
  const problem = CEC_PROBLEMS[k - 1]
  return problem.kind === 'composition' ? problem.components.length : 1
}

function describe(problem: CecProblem, k: number): Pick<FunctionDefinition, 'title' | 'formula' | 'tests'> {
  const titles = (blocks: Block[]): string => blocks.map(({ title }) => title).join(', ')
  if (problem.kind === 'single') {
    const { block, rotated, tests } = problem
    const argument = `${block.scale === 1 ? '' : block.scale}${rotated ? String.raw`\,M` : ''}(x-o)`
    return { title: `F${k}, ${block.title}`, formula: String.raw`\text{${block.title}}\big(${argument}\big)+${100 * k}`, tests }
  }
  if (problem.kind === 'hybrid') {
    return {
      title: `F${k}, hybrid`,
      formula: String.raw`\sum_j g_j\big(c_j\,[M(x-o)]_{S_j}\big)+${100 * k}`,
      tests: `Groups of coordinates that behave differently: ${titles(problem.blocks)}`,
    }
  }
  return {
    title: `F${k}, composition`,
    formula: String.raw`\sum_j w_j(x)\big[\lambda_j\,g_j\big(c_jM_j(x-o_j)\big)+b_j\big]+${100 * k}`,
    tests: `Regions that behave differently: ${titles(problem.components.map(({ block }) => block))}`,
  }
}

export const CEC_FUNCTIONS: readonly FunctionDefinition[] = CEC_PROBLEMS.map((problem, index) => ({
  name: `cec2015-f${index + 1}`,
  family: 'CEC2015 expensive',
  ...describe(problem, index + 1),
  minima: `${100 * (index + 1)} at the ${problem.kind === 'composition' ? 'first ' : ''}shift vector`,
  bounds: [-100, 100],
  radius: 0.25,
  dimensions: CEC_DIMENSIONS,
  shape: { cec: index + 1 },
}))
