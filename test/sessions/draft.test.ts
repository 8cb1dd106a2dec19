import { expect, test } from 'vitest'
import { readDesign, writeDesign } from '../../src/renderer/design/form/design-form'
import { ruleOf } from '../../src/renderer/design/form/rule-form'
import { readDraft, writeDraft } from '../../src/renderer/shell/draft'
import { parseDesign } from '../../src/shared/design/design'
import { DEFAULT_OPTIMIZER } from '../../src/shared/optimizers/registry'

test('a draft gives back the same design, with no default mixed in', () => {
  const form = writeDesign(parseDesign({ plant: 'maglev', objective: { iae: 2 }, digits: null, optimizer: { name: 'de' } }))
  const draft = readDraft(writeDraft({ form, session: 'abc' }))
  expect(readDesign(draft.form).design).toEqual({ ...readDesign(form).design, objective: { iae: 2 } })
  expect(draft.session).toBe('abc')
})

test("another version's draft keeps what this one understands, and the fields that it does not", () => {
  const form = { name: 'Mine', band: '2', 'optimizer.name': 'future', 'objective.kind': 'future', later: 'kept', digits: 7 }
  const draft = readDraft(JSON.stringify({ version: 9, form }))
  expect(readDesign(draft.form).design).toMatchObject({
    name: 'Mine',
    band: 0.02,
    digits: 4,
    optimizer: { name: DEFAULT_OPTIMIZER },
  })
  expect(writeDraft(draft)).toContain('"later":"kept"')
})

test('a field that the form cannot read costs that field alone', () => {
  const form = { name: 'Mine', 'optimizer.preliminaryList': '[', 'optimizer.preliminary': 'list' }
  const draft = readDraft(JSON.stringify({ version: 1, form }))
  expect(draft.form).toMatchObject({ name: 'Mine', 'optimizer.preliminary': '' })
})

test("the present gains that waited behind a rule in the first release's draft come back", () => {
  const form = { 'baseline.rule': 'simc', 'controller.K': '5', 'controller.Ti': '', 'present.K': '2', 'present.Ti': '0.3' }
  const draft = readDraft(JSON.stringify({ version: 1, form }))
  const again = readDraft(writeDraft(draft))
  for (const { form: read } of [draft, again])
    expect([readDesign(read).design.controller, ruleOf(read).K]).toEqual([{ K: 2, Ti: 0.3 }, 5])
})

test('an unknown plant is marked as a fault, not replaced by another', () => {
  const draft = readDraft(JSON.stringify({ version: 1, form: { 'plant.kind': 'future' } }))
  expect(readDesign(draft.form)).toMatchObject({ design: undefined, issues: [{ path: 'plant.kind' }] })
})

test.each(['', '{', 'null', '{"form":[]}'])('%j is no draft', (content) => {
  expect(readDraft(content)).toBeUndefined()
})
