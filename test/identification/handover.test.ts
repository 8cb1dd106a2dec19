import { expect, test } from 'vitest'
import { ALL_EXTRAS, withExtras } from '../../src/renderer/identify/log/handover'
import { baselineOf, parseDesign } from '../../src/shared/design/design'

const [RIVAL, LOCAL] = ['2 exp(-3s)/(20s+1)', '3/(25s+1)']
const design = parseDesign({ plant: '2/((20s+1)(3s+1))', alternatives: [LOCAL, RIVAL], controller: { K: 4, Ti: 30, c: 0 } })
const handed = (declined) =>
  withExtras(design, { operatingPoints: [{ model: { expression: LOCAL } }] }, { ...ALL_EXTRAS, ...declined })

test('Use hands over all that was found, less what the user turns down', () => {
  expect(handed({})).toEqual(design)
  expect(handed({ rivals: false }).alternatives).toEqual([LOCAL])
  expect(handed({ operatingPoints: false }).alternatives).toEqual([RIVAL])
  expect(handed({ rivals: false, operatingPoints: false })).not.toHaveProperty('alternatives')
  expect(baselineOf(handed({ controller: false }))).toBeUndefined()
})
