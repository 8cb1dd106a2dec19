import { CEC_ORIGIN_LABELS } from '../functions/cec2015/data'
import { CEC_DIMENSIONS, CEC_PROBLEMS, CEC_PROTOCOL } from '../functions/cec2015/suite'
import { variationOf } from '../functions/spec'
import { summariseSample, type SampleSummary } from '../numeric/sample-summary'
import type { FunctionResult } from './results'
import type { Study } from './study'

export interface CecRow extends Pick<SampleSummary, 'best' | 'worst' | 'median' | 'mean' | 'deviation'> {
  function: string
  dimension: number
}

export interface CecReport {
  /** Each way in which the study is not the competition's; with any, the scores do not compare with published ones. */
  departures: string[]
  /** The score is the sum of the means and the medians of the rows. It is NaN while a row has no run. */
  optimizers: { label: string; score: number; rows: CecRow[] }[]
}

/** The competition's table and score, for a study that has CEC2015 problems in it. */
export function cecReport({ spec, plan }: Pick<Study, 'spec' | 'plan'>, results: FunctionResult[]): CecReport | undefined {
  const suite = results.filter(({ info }) => info.cecOrigin)
  if (suite.length === 0) return undefined
  const optimizers = plan.optimizers.map(({ label }, index) => {
    const rows = suite.map(({ info, pairs }): CecRow => {
      const errors = pairs.find(({ optimizer }) => optimizer === index)?.errors ?? []
      const { best, worst, median, mean, deviation } = summariseSample(
        errors.map((error) => (error < CEC_PROTOCOL.zeroBelow ? 0 : error)),
      )
      return { function: info.name, dimension: info.dimension, best, worst, median, mean, deviation }
    })
    return { label, rows, score: rows.reduce((sum, { mean, median }) => sum + mean + median, 0) }
  })

  const all = CEC_PROBLEMS.length * CEC_DIMENSIONS.length
  const distinct = new Set(suite.map(({ info }) => `${info.name} ${info.dimension}`)).size
  const { evaluationsPerDimension, runs } = CEC_PROTOCOL
  const isAltered = (result: FunctionResult): boolean => {
    const { shift, rotate } = variationOf(spec.functions[results.indexOf(result)])
    return shift || rotate || result.info.moving || result.info.noise > 0
  }
  const departures = [
    ...new Set(
      suite.flatMap(({ info: { cecOrigin = 'official' } }) => (cecOrigin === 'official' ? [] : [CEC_ORIGIN_LABELS[cecOrigin]])),
    ),
    distinct < all && `${distinct} of the ${all} problems`,
    distinct < suite.length && 'a problem counted twice',
    suite.some(isAltered) && 'an altered function',
    suite.some(({ info, pairs }) => pairs.some(({ budget }) => budget !== evaluationsPerDimension * info.dimension)) &&
      `a budget other than ${evaluationsPerDimension}·D`,
    suite.some(({ pairs }) => pairs.length < optimizers.length || pairs.some(({ errors }) => errors.length !== runs)) &&
      `not ${runs} runs each`,
  ].filter((departure) => departure !== false)
  return { departures, optimizers }
}

export function cecProtocolText({ departures }: CecReport): string {
  if (departures.length === 0) return "The competition's protocol, on the official data"
  return `Not comparable with published scores: ${departures.join('; ')}`
}
