import { median } from 'simple-statistics'
import { normalMatrix, solveNormal } from '../../../numeric/least-squares'
import { leastBy } from '../../../numeric/lists'
import { logErrors, type Factored } from './factored'
import { bandOf, type Points } from './points'
import { slopesOf, weightedSquares } from './refine'

/** Standard errors. More than 1.96, because the curve has several chances to be off. */
const CURVE_REACH = 2.4
/** The fit gives a wild point little say, so its squared error counts as at most this many times the median. */
const WILDEST = 15

/** Where in the band the points leave the model least sure, and how far it may be off there, as a share of the response. */
export interface CurveDoubt {
  /** In rad/s. */
  frequency: number
  error: number
}

/** Of the logarithm of the gain and of each factor's frequency and damping, then of the dead time. */
function covariance(model: Factored, points: Points): number[][] {
  const curvature = normalMatrix(slopesOf(model, points.omega, points.weight))
  const squares = weightedSquares(logErrors(model, points), points)
  const most = WILDEST * median(squares)
  const variance =
    squares.reduce((sum, square) => sum + Math.min(square, most), 0) / Math.max(1, 2 * squares.length - curvature.length)
  const regular = curvature.map((row, i) => row.with(i, row[i] * (1 + 1e-10)))
  return curvature.map((row, i) =>
    solveNormal(
      regular,
      row.map((_, j) => (i === j ? Math.max(variance, 1e-30) : 0)),
    ),
  )
}

/** In the order of `covariance`; infinite for what the points say nothing of. */
export function standardErrors(model: Factored, points: Points): number[] {
  return covariance(model, points).map((row, i) => Math.sqrt(row[i]) || Infinity)
}

/** It supposes that the model's structure is right. The doubt peaks at an end of the band or at a root, so those are tried. */
export function curveDoubt(model: Factored, points: Points): CurveDoubt {
  const [low, high] = bandOf(points)
  const nearRoots = model.factors.flatMap(({ frequency, damping = 1 }) =>
    [-1, -0.5, 0, 0.5, 1].map((side) => frequency * Math.exp(side * damping)),
  )
  const omega = [low, high, ...nearRoots.filter((value) => value > low && value < high)]
  const matrix = covariance(model, points)
  const slopes = slopesOf(
    model,
    omega,
    omega.map(() => 1),
  )
  const varianceOf = (at: number): number =>
    matrix.reduce((sum, row, i) => row.reduce((inner, value, j) => inner + slopes[i][at] * value * slopes[j][at], sum), 0)
  const doubts = omega.map((frequency, k) => ({
    frequency,
    error: CURVE_REACH * Math.sqrt(Math.max(0, varianceOf(k) + varianceOf(omega.length + k))),
  }))
  return leastBy(doubts, ({ error }) => -error)
}
